import { and, eq, gt, isNull, sql } from 'drizzle-orm';
import type { User } from '../../../model/session';
import type { Db } from '../../platform/db/database';
import type { OidcSettings } from '../../platform/oidc-settings';
import { auditEntries } from '../../schema/audit';
import { users } from '../../schema/auth';
import { NOW } from '../../schema/columns';
import { invitations } from '../../schema/invitations';
import { IS_ADMIN_OF_ALL } from '../auth/methods';
import type { Identity } from './identity';
import { Refusal } from './refusal';

/** Anyone can have an address at these, so sharing one with an admin makes no one a colleague. */
const PUBLIC_MAIL =
  /^((gmail|googlemail|outlook|hotmail|live|msn|yahoo|ymail|aol|icloud|me|mac|proton|protonmail|pm|gmx|web|mail|yandex|zoho|zohomail|fastmail|hey|tuta|tutanota|qq|163|126|naver)(\.com?)?\.[a-z]+)$/;

const domainOf = (email: string): string => email.slice(email.lastIndexOf('@') + 1);

/** Unless the settings say, that of the longest-standing admin of all apps: a provider may vouch for the whole world. */
export async function joiningDomains(db: Db, { allowedDomains }: OidcSettings): Promise<string[]> {
  if (allowedDomains) return allowedDomains;
  const first = await db.select().from(users).where(IS_ADMIN_OF_ALL).orderBy(users.createdAt).limit(1);
  return first.map(({ email }) => domainOf(email)).filter((domain) => !PUBLIC_MAIL.test(domain));
}

/** The server's audit trail is kept for good, and also knows of those removed before single sign-on was set up. */
async function wasRemoved(db: Db, { email, accountId }: Identity): Promise<boolean> {
  const { appId, kind, action, before } = auditEntries;
  const removal = and(isNull(appId), eq(kind, 'person'), eq(action, 'deleted'));
  const isOfThem = sql`(${before} ->> 'email' = ${email} or ${before} ->> 'singleSignOnId' = ${accountId})`;
  return (await db.$count(auditEntries, and(removal, isOfThem))) > 0;
}

/** What someone with no account may join as. */
export async function accessOfNewcomer(
  db: Db,
  oidc: OidcSettings,
  identity: Identity,
): Promise<Pick<User, 'role' | 'appIds'>> {
  const { email } = identity;
  const [invited] = await db
    .select()
    .from(invitations)
    .where(and(eq(invitations.email, email), isNull(invitations.userId), gt(invitations.expiresAt, NOW)));
  if (invited) return { role: identity.role ?? invited.role, appIds: invited.appIds };
  if (await wasRemoved(db, identity)) throw new Refusal('removed');
  const [role, domains] = [identity.role ?? oidc.defaultRole, await joiningDomains(db, oidc)];
  if (!role || domains.length === 0) throw new Refusal('not_invited');
  if (!domains.includes('*') && !domains.includes(domainOf(email)))
    throw new Refusal('domain', `${domainOf(email)} is not among the allowed domains.`);
  return { role, appIds: null };
}
