import { randomUUID } from 'node:crypto';
import { and, eq, inArray, ne } from 'drizzle-orm';
import type { Person } from '../../../model/people';
import { SYSTEM } from '../../platform/caller';
import type { Bus } from '../../platform/db/bus';
import type { Database, Tx } from '../../platform/db/database';
import type { OidcSettings } from '../../platform/oidc-settings';
import { accounts, sessions, users } from '../../schema/auth';
import { invitations } from '../../schema/invitations';
import { IS_ADMIN_OF_ALL, SSO } from '../auth/methods';
import { needsSetup } from '../auth/setup';
import { editPeople, findPeople, getPerson, savePerson } from '../people/people';
import type { Identity } from './identity';
import { accessOfNewcomer } from './newcomers';
import { Refusal } from './refusal';

/** A person has one identity, so this replaces any that an earlier provider or account gave them. */
async function link(tx: Tx, userId: string, { accountId }: Identity): Promise<void> {
  await tx.delete(accounts).where(and(eq(accounts.userId, userId), eq(accounts.providerId, SSO)));
  await tx.insert(accounts).values({ id: randomUUID(), userId, providerId: SSO, accountId });
}

async function join(tx: Tx, oidc: OidcSettings, identity: Identity): Promise<Person> {
  const [id, { name, email }] = [randomUUID(), identity];
  const access = await accessOfNewcomer(tx, oidc, identity);
  await tx.insert(users).values({ id, name, email, ...access, roleIsFromClaim: identity.role !== null });
  await tx.delete(invitations).where(eq(invitations.email, email));
  await link(tx, id, identity);
  return getPerson(tx, id);
}

/** The claim overrules any role, but its silence takes away only a role that it gave. Null is no role at all. */
async function roleNow(
  tx: Tx,
  { roleClaim, defaultRole }: OidcSettings,
  person: Person,
  identity: Identity,
): Promise<Person['role'] | null> {
  const isLastAdmin = (await tx.$count(users, and(IS_ADMIN_OF_ALL, ne(users.id, person.id)))) === 0;
  if (isLastAdmin) return person.role;
  return identity.role ?? (roleClaim && person.roleIsFromClaim ? defaultRole : person.role);
}

/** Links that went to the old address, or invite the new one, have no more use. */
async function moveAddress(tx: Tx, person: Person, email: string): Promise<void> {
  await tx.delete(invitations).where(inArray(invitations.email, [person.email, email]));
}

/** Finds, links or creates the person, and brings their role and address up to date. Throws a `Refusal` otherwise. */
export async function admit(
  { db, bus }: { db: Database; bus: Bus },
  oidc: OidcSettings,
  identity: Identity,
): Promise<void> {
  // An account made now would spend the link that creates the first admin.
  if (await needsSetup(db)) throw new Refusal('not_invited', 'The first admin has not been created.');
  const hasRole = await editPeople({ db, bus, caller: SYSTEM }, async (tx, changes) => {
    const owner = tx
      .select({ id: accounts.userId })
      .from(accounts)
      .where(and(eq(accounts.providerId, SSO), eq(accounts.accountId, identity.accountId)));
    const [linked] = await findPeople(tx, inArray(users.id, owner));
    const [addressee] = await findPeople(tx, eq(users.email, identity.email));
    const before = linked ?? addressee;
    if (!before) {
      const after = await join(tx, oidc, identity);
      changes.push({ kind: 'person', id: after.id, before: null, after });
      return true;
    }
    if (!linked) await link(tx, before.id, identity);
    if (!addressee) await moveAddress(tx, before, identity.email);
    const role = await roleNow(tx, oidc, before, identity);
    if (!role) await tx.delete(sessions).where(eq(sessions.userId, before.id));
    const now = {
      email: addressee ? before.email : identity.email,
      role: role ?? 'viewer',
      roleIsFromClaim: oidc.roleClaim !== null && (before.roleIsFromClaim || identity.role !== null),
    };
    const differs = Object.entries(now).some(([field, value]) => Reflect.get(before, field) !== value);
    if (differs || !linked) changes.push(await savePerson(tx, before, now));
    return role !== null;
  });
  if (!hasRole) throw new Refusal('no_role');
}
