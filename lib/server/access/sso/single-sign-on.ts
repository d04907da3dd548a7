import { getOAuthState } from 'better-auth/api';
import { betterAuth } from 'better-auth/minimal';
import { type GenericOAuthConfig, genericOAuth } from 'better-auth/plugins/generic-oauth';
import type { Logger } from 'pino';
import { SSO_START_PATH, destination } from '../../../model/sso';
import type { Bus } from '../../platform/db/bus';
import type { Database } from '../../platform/db/database';
import type { HttpContext } from '../../platform/http/route';
import type { OidcSettings } from '../../platform/oidc-settings';
import { Problem } from '../../platform/problem';
import type { Settings } from '../../platform/settings';
import { SSO, ssoAccountId } from '../auth/methods';
import { headersOf, sharedOptions } from '../auth/options';
import { admit } from './admit';
import { identityOf } from './identity';
import { type Discovery, claimsOf, discover, discoveryUrlOf } from './provider';
import { Refusal } from './refusal';

export const CALLBACK_PATH = `/api/auth/callback/${SSO}`;

interface Needs {
  db: Database;
  bus: Bus;
  log: Logger;
  publicUrl: string;
  settings: Pick<Settings, 'trustProxy' | 'oidc'>;
}

type Handler = (request: Request) => Promise<Response>;

const signInPage = (next: string): string => `/sign-in?${new URLSearchParams({ next })}`;

function redirect(location: string, cookies: string[] = []): Response {
  const headers = new Headers({ location, 'cache-control': 'no-store' });
  for (const cookie of cookies) headers.append('set-cookie', cookie);
  return new Response(null, { status: 302, headers });
}

/** better-auth checks the state, the nonce and the ID token, with PKCE. `admit` then sees to it that it finds an account. */
function configOf(needs: Needs, oidc: OidcSettings, discovery: Discovery): GenericOAuthConfig {
  const { issuer, clientId, clientSecret, scopes } = oidc;
  const takesBasic = discovery.token_endpoint_auth_methods_supported.includes('client_secret_basic');
  return {
    ...{ providerId: SSO, discoveryUrl: discoveryUrlOf(issuer), clientId, clientSecret, scopes },
    authentication: takesBasic ? 'basic' : 'post',
    pkce: true,
    requireIdTokenVerification: true,
    disableSignUp: true,
    accountSubject: ({ profile }) => ssoAccountId(issuer, String(profile.sub)),
    async getUserInfo(tokens) {
      try {
        const claims = await claimsOf(discovery, tokens);
        const identity = identityOf(claims, oidc);
        await admit(needs, oidc, identity);
        return { sub: claims.sub, email: identity.email, name: identity.name, emailVerified: true };
      } catch (error) {
        if (error instanceof Refusal) error.next = (await getOAuthState())?.callbackURL;
        throw error;
      }
    },
  };
}

/** A better-auth of its own, made when first needed, so that a provider that is down holds up nothing else. */
async function handlerFor(needs: Needs, oidc: OidcSettings, discovery: Discovery): Promise<Handler> {
  const { db, log, publicUrl } = needs;
  return betterAuth({
    ...(await sharedOptions(db, publicUrl)),
    onAPIError: { throw: true, errorURL: '/sign-in' },
    // The provider's tokens are not kept, and a stranger who begins a sign-in adds no row.
    account: {
      storeStateStrategy: 'cookie',
      updateAccountOnSignIn: false,
      accountLinking: { enabled: false },
    },
    plugins: [genericOAuth({ config: [configOf(needs, oidc, discovery)] })],
    logger: {
      // Such as `invalid_client`, from the provider's answer.
      log: (_level, message, cause) =>
        log.warn({ code: Reflect.get(Object(cause), 'error') }, `Single sign-on: ${message}`),
    },
  }).handler;
}

/** Serves `GET /api/auth/*`: the way to the identity provider, and the way back. */
export function singleSignOn(needs: Needs): (http: HttpContext) => Promise<Response> {
  const { log, publicUrl, settings } = needs;
  let known: { document: string; handler: Handler } | undefined;
  let asking: Promise<Handler> | undefined;

  /** Asks the provider each time, so that no one is sent to one that is down. Callers at once share the call. */
  function reach(oidc: OidcSettings): Promise<Handler> {
    return (asking ??= (async () => {
      const discovery = await discover(oidc.issuer);
      const document = JSON.stringify(discovery);
      if (known?.document !== document)
        known = { document, handler: await handlerFor(needs, oidc, discovery) };
      return known.handler;
    })().finally(() => (asking = undefined)));
  }

  async function start(oidc: OidcSettings, http: HttpContext, next: string): Promise<Response> {
    const body = JSON.stringify({ provider: SSO, callbackURL: next, errorCallbackURL: signInPage(next) });
    const request = { method: 'POST', headers: headersOf(http, settings), body };
    const response = await (await reach(oidc))(new Request(`${publicUrl}/api/auth/sign-in/social`, request));
    if (!response.ok) throw new Refusal('unreachable', `Starting failed with ${response.status}.`);
    const url = new URL(((await response.json()) as { url: string }).url);
    // Otherwise the provider would hand back, unasked, the very account that was just refused.
    if (http.req.query('again')) url.searchParams.set('prompt', 'login');
    return redirect(url.href, response.headers.getSetCookie());
  }

  async function finish(oidc: OidcSettings, http: HttpContext): Promise<Response> {
    const { search, searchParams } = new URL(http.req.url);
    const code = searchParams.get('error')?.slice(0, 100);
    if (code) log.warn({ code }, 'Single sign-on: the provider refused');
    const request = new Request(publicUrl + CALLBACK_PATH + search, { headers: headersOf(http, settings) });
    return (known?.handler ?? (await reach(oidc)))(request);
  }

  return async (http) => {
    const { path } = http.req;
    if (path !== SSO_START_PATH && path !== CALLBACK_PATH) throw new Problem(404, 'There is no such route.');
    // It goes into a header, and into a cookie of at most 4 KB.
    const asked = new URL(destination(http.req.query('next')), publicUrl);
    const next = asked.search.length > 500 ? asked.pathname.slice(0, 200) : asked.pathname + asked.search;
    try {
      if (!settings.oidc) throw new Refusal('not_set_up');
      return await (path === SSO_START_PATH ? start(settings.oidc, http, next) : finish(settings.oidc, http));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      log.warn({ code: error.code }, `Single sign-on refused: ${error.message}`);
      return redirect(`${signInPage(error.next ?? next)}&error=${error.code}`);
    }
  };
}
