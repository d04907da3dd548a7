import { type SQL, and, eq, gt, isNull, sql } from 'drizzle-orm';
import type { Db } from '../../platform/db/database';
import { Problem } from '../../platform/problem';
import type { Settings } from '../../platform/settings';
import { accounts, users } from '../../schema/auth';
import { NOW } from '../../schema/columns';

/** A person has a row in `accounts` for each way that they sign in. These are its `providerId`s. */
export const PASSWORD = 'credential';
export const SSO = 'oidc';

export type SignInSettings = Pick<Settings, 'oidc' | 'passwordSignIn'>;

export const IS_ADMIN_OF_ALL = and(eq(users.role, 'admin'), isNull(users.appIds));

/** A condition on `users`. */
export function signsInBy(method: typeof PASSWORD | typeof SSO): SQL<boolean> {
  return sql`exists (select from accounts own where own.user_id = users.id and own.provider_id = ${method})`;
}

/** With its issuer, since another provider may give the same subject to someone else. */
export function ssoAccountId(issuer: string, subject: string): string {
  return `${issuer} ${subject}`;
}

/** Passwords go off only while some admin of all apps has shown that they can get in through this provider. */
export async function passwordsAreOn(db: Db, { oidc, passwordSignIn }: SignInSettings): Promise<boolean> {
  if (passwordSignIn || !oidc) return true;
  const isOfProvider = sql`starts_with(${accounts.accountId}, ${ssoAccountId(oidc.issuer, '')})`;
  const admins = await db
    .select({ id: users.id })
    .from(users)
    .innerJoin(accounts, eq(accounts.userId, users.id))
    .where(and(IS_ADMIN_OF_ALL, eq(accounts.providerId, SSO), isOfProvider));
  return admins.length === 0;
}

export function passwordsAreOff(): Problem {
  return new Problem(403, 'Passwords are turned off on this server. Use single sign-on.');
}

export async function demandPasswords(db: Db, settings: SignInSettings): Promise<void> {
  if (!(await passwordsAreOn(db, settings))) throw passwordsAreOff();
}

/** Lets a password through where they are off only if `hereabouts user reset-password` has just made it. */
export async function guardPasswordSignIn(
  db: Db,
  settings: SignInSettings,
  email: string,
  signIn: () => Promise<Response>,
): Promise<Response> {
  if (await passwordsAreOn(db, settings)) return signIn();
  const isRecovering = await db.$count(users, and(eq(users.email, email), gt(users.recoveryUntil, NOW)));
  const response = isRecovering ? await signIn() : null;
  // The same answer either way, so that it does not tell whose password is worth guessing.
  if (!response?.ok) throw passwordsAreOff();
  return response;
}
