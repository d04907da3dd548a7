import * as z from 'zod';
import { ROLES } from './permissions';

/** A browser that opens this is sent to the identity provider, and afterwards to the page in `next`. */
export const SSO_START_PATH = '/api/auth/sso';

/** Why single sign-on let someone down. Only the key travels in the address, so no link can put words on the page. */
export const SSO_REFUSALS = {
  not_set_up: 'Single sign-on is not set up on this server.',
  unreachable: 'The identity provider cannot be reached. Try again in a moment, or tell an admin.',
  misconfigured: 'The identity provider does not answer as this server’s settings expect. Tell an admin.',
  access_denied: 'The sign-in was cancelled, or the identity provider does not let you use this service.',
  state_mismatch: 'That sign-in took too long, or began in another browser. Try again.',
  no_email: 'The identity provider did not give your email address. Tell an admin.',
  unverified: 'The identity provider has not verified your email address. Verify it there, then try again.',
  domain:
    'Your email address is not at a domain that may join. Use your work account, or ask an admin to invite you.',
  not_invited: 'You have no account here. Ask an admin to invite you.',
  removed: 'An admin has removed your account. Ask them to invite you again.',
  no_role: 'The identity provider no longer gives you a role here. Ask an admin.',
};
export type SsoRefusal = keyof typeof SSO_REFUSALS;

export function explainRefusal(code: string): string {
  return Object.hasOwn(SSO_REFUSALS, code)
    ? SSO_REFUSALS[code as SsoRefusal]
    : 'Single sign-on failed. Try again, or tell an admin: the server’s log has the cause.';
}

/** Where to go after signing in. Only a page of this dashboard will do, whatever the link said. */
export function destination(next: string | null | undefined): string {
  return next && /^\/(?!api\/)[\w-]+(\/[\w-]+)*(\?|$)/.test(next) ? next : '/overview';
}

export const ssoStatusSchema = z.object({
  redirectUri: z.string().describe('To register with the identity provider.'),
  provider: z
    .object({
      issuer: z.string(),
      problem: z.string().nullable().describe('Why its discovery document cannot be used just now.'),
      domains: z
        .array(z.string())
        .describe('Where people may join from with no invitation. `*` is anywhere.'),
      defaultRole: z.enum(ROLES).nullable(),
      roleClaim: z.string().nullable(),
    })
    .nullable()
    .describe('Null when single sign-on is not set up.'),
  passwords: z
    .enum(['on', 'waiting', 'off'])
    .describe('`waiting` is on, until an admin of all apps has used single sign-on.'),
});
export type SsoStatus = z.infer<typeof ssoStatusSchema>;
