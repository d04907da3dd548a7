import { decodeJwt } from 'jose';
import * as z from 'zod';
import { SECOND_MS } from '../../../model/time';
import { reasonOf } from '../../platform/call-failures';
import type { Claims } from './identity';
import { Refusal } from './refusal';

const TIMEOUT_MS = 10 * SECOND_MS;

const discoverySchema = z.object({
  issuer: z.string(),
  authorization_endpoint: z.url(),
  token_endpoint: z.url(),
  jwks_uri: z.url(),
  userinfo_endpoint: z.url().optional(),
  token_endpoint_auth_methods_supported: z.array(z.string()).default(['client_secret_basic']),
});
export type Discovery = z.infer<typeof discoverySchema>;

async function getJson(url: string, headers?: Record<string, string>): Promise<unknown> {
  const response = await fetch(url, { headers, signal: AbortSignal.timeout(TIMEOUT_MS) }).catch(
    (error: Error) => {
      throw new Refusal('unreachable', `${url} cannot be reached: ${reasonOf(error.cause ?? error)}`);
    },
  );
  const body: unknown = await response.json().catch(() => null);
  if (response.ok) return body;
  throw new Refusal(
    response.status >= 500 ? 'unreachable' : 'misconfigured',
    `${url} answered ${response.status}.`,
  );
}

export function discoveryUrlOf(issuer: string): string {
  return `${issuer}/.well-known/openid-configuration`;
}

/** better-auth discovers too, but waits for ever, takes whichever issuer is named, and does not say what failed. */
export async function discover(issuer: string): Promise<Discovery> {
  const url = discoveryUrlOf(issuer);
  const { data } = discoverySchema.safeParse(await getJson(url));
  if (!data) throw new Refusal('misconfigured', `${url} is not an OpenID Connect discovery document.`);
  if (data.issuer.replace(/\/+$/, '') !== issuer)
    throw new Refusal(
      'misconfigured',
      `The provider calls itself ${data.issuer}, but OIDC_ISSUER is ${issuer}.`,
    );
  return data;
}

/** Providers differ in which claims they put in the ID token, which must have been verified, and which in UserInfo. */
export async function claimsOf(
  { userinfo_endpoint: url }: Discovery,
  { idToken, accessToken }: { idToken?: string; accessToken?: string },
): Promise<Claims> {
  const signed = idToken ? decodeJwt(idToken) : {};
  if (!signed.sub) throw new Refusal('misconfigured', 'The provider sent no ID token with a subject.');
  const { sub } = signed;
  if (!url) return { ...signed, sub };
  const { data: info } = z
    .looseObject({ sub: z.literal(sub) })
    .safeParse(await getJson(url, { authorization: `Bearer ${accessToken}` }));
  if (!info) throw new Refusal('misconfigured', 'UserInfo is not about the subject of the ID token.');
  // That one address is verified says nothing of another.
  const isAnother = signed.email && info.email && signed.email !== info.email;
  return { ...info, ...signed, ...(isAnother ? { email_verified: signed.email_verified } : {}), sub };
}
