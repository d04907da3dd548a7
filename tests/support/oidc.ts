import { generateKeyPairSync } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import Provider from 'oidc-provider';

/** With characters that HTTP Basic must have escaped. */
const CLIENT = { client_id: 'places', client_secret: 'a secret: 100%+more' };

const LOGIN_PAGE = `<!doctype html><html lang="en"><title>Provider</title><link rel="icon" href="data:,">
  <form method="post"><label>Account <input name="account"></label><button>Continue</button></form>`;

/**
 * A real OpenID provider on loopback, for a server at `serverUrl`, which `env` points at it. `accounts` holds the claims
 * of each subject, and its login page asks only for the subject. Like many providers, it gives the claims in UserInfo.
 */
export async function startProvider(serverUrl: string) {
  const accounts = new Map<string, object>();
  const http = createServer();
  await once(http.listen(0, '127.0.0.1'), 'listening');
  const issuer = `http://127.0.0.1:${http.address().port}`;
  const key = generateKeyPairSync('ec', { namedCurve: 'P-256' }).privateKey.export({ format: 'jwk' });
  const provider = new Provider(issuer, {
    clients: [
      {
        ...CLIENT,
        redirect_uris: [`${serverUrl}/api/auth/callback/oidc`],
        id_token_signed_response_alg: 'ES256',
      },
    ],
    jwks: { keys: [key] },
    cookies: { keys: ['for tests'] },
    pkce: { required: () => true },
    claims: { email: ['email', 'email_verified'], profile: ['name'], groups: ['groups'] },
    features: { devInteractions: { enabled: false } },
    ttl: { AccessToken: 600, Grant: 600, IdToken: 600, Interaction: 600, Session: 600 },
    findAccount: (_context, sub) => ({ accountId: sub, claims: () => ({ sub, ...accounts.get(sub) }) }),
    async loadExistingGrant({ oidc }) {
      const grant = new provider.Grant({ accountId: oidc.session.accountId, clientId: CLIENT.client_id });
      grant.addOIDCScope(oidc.params.scope);
      await grant.save();
      return grant;
    },
  });

  const state = { isDown: false, /** Changes the token endpoint's answer. */ onTokens: null };
  provider.use(async (context, next) => {
    await next();
    if (context.path === '/token') state.onTokens?.(context.body);
  });
  const serve = provider.callback();
  http.on('request', async (request, response) => {
    if (state.isDown) return request.socket.destroy();
    // The same provider under an address that is not its issuer.
    request.url = request.url.replace(/^\/alias/, '');
    if (!request.url.startsWith('/interaction/')) return serve(request, response);
    if (request.method === 'GET') return response.setHeader('content-type', 'text/html').end(LOGIN_PAGE);
    const accountId = new URLSearchParams(await text(request)).get('account');
    const result = accounts.has(accountId) ? { login: { accountId } } : { error: 'access_denied' };
    await provider.interactionFinished(request, response, result);
  });

  return Object.assign(state, {
    issuer,
    accounts,
    env: { OIDC_ISSUER: issuer, OIDC_CLIENT_ID: CLIENT.client_id, OIDC_CLIENT_SECRET: CLIENT.client_secret },
    stop: () => new Promise((resolve) => http.close(resolve).closeAllConnections()),
  });
}
