import { type SQL, and, eq, inArray } from 'drizzle-orm';
import type { Person, PersonPatch } from '../../../model/people';
import type { Caller } from '../../platform/caller';
import type { Bus } from '../../platform/db/bus';
import { type Database, type Db, type Tx, transaction } from '../../platform/db/database';
import { Problem, invalid, notFound } from '../../platform/problem';
import { apps } from '../../schema/apps';
import { accounts, users } from '../../schema/auth';
import { invitations } from '../../schema/invitations';
import type { Change } from '../audit/change';
import { recordChanges } from '../audit/record';
import { IS_ADMIN_OF_ALL, PASSWORD, SSO, signsInBy } from '../auth/methods';
import { turnOffTwoFactor } from '../auth/passwords';
import { refuseStale } from '../editor';

/** Who makes a change, and where it is stored and announced. */
export interface Who {
  caller: Caller;
  db: Database;
  bus: Bus;
}

export async function findPeople(db: Db, where?: SQL): Promise<Person[]> {
  const { id, name, email, role, appIds, version, twoFactorEnabled, roleIsFromClaim, createdAt } = users;
  const methods = { hasPassword: signsInBy(PASSWORD), hasSingleSignOn: signsInBy(SSO), roleIsFromClaim };
  const rows = await db
    .select({ id, name, email, role, appIds, version, twoFactorEnabled, ...methods, createdAt })
    .from(users)
    .where(where)
    .orderBy(createdAt);
  return rows.map((row) => ({ ...row, createdAt: row.createdAt.toISOString() }));
}

export async function getPerson(db: Db, id: string): Promise<Person> {
  const [person] = await findPeople(db, eq(users.id, id));
  if (!person) throw notFound('person');
  return person;
}

export async function demandApps(db: Db, ids: string[] | null | undefined): Promise<void> {
  const found = await db
    .select({ id: apps.id })
    .from(apps)
    .where(inArray(apps.id, ids ?? []));
  const known = new Set(found.map(({ id }) => id));
  const missing = ids?.find((id) => !known.has(id));
  if (missing) throw invalid('appIds', `There is no app with the id ${missing}`);
}

/** Changes to people run one at a time, so that two admins cannot each remove the other. */
export async function editPeople<Result>(
  { db, bus, caller }: Who,
  work: (tx: Tx, changes: Change[]) => Promise<Result>,
): Promise<Result> {
  const result = await transaction(db, async (tx) => {
    await tx.$client.query(`select pg_advisory_xact_lock(hashtext('hereabouts people'))`);
    const changes: Change[] = [];
    const outcome = await work(tx, changes);
    if ((await tx.$count(users, IS_ADMIN_OF_ALL)) === 0) {
      throw new Problem(409, 'This is the last admin of all apps. Make someone else one first.');
    }
    await recordChanges(tx, { appId: null, caller }, changes);
    return outcome;
  });
  bus.publish('access', {});
  return result;
}

/** Call it within `editPeople`. */
export async function savePerson(
  tx: Tx,
  before: Person,
  fields: Partial<typeof users.$inferInsert>,
): Promise<Change & { after: Person }> {
  const { id } = before;
  await tx
    .update(users)
    .set({ ...fields, version: before.version + 1 })
    .where(eq(users.id, id));
  const after = await getPerson(tx, id);
  // Otherwise an admin who is demoted could come back through a link made earlier.
  if (after.role !== 'admin' || after.appIds)
    await tx.delete(invitations).where(eq(invitations.createdBy, id));
  return { kind: 'person', id, before, after };
}

export function updatePerson(who: Who, id: string, { version, ...patch }: PersonPatch): Promise<Person> {
  return editPeople(who, async (tx, changes) => {
    const before = await getPerson(tx, id);
    refuseStale('person', before, version);
    await demandApps(tx, patch.appIds);
    if (patch.twoFactorEnabled === false) await turnOffTwoFactor(tx, id);
    const roleIsFromClaim = before.roleIsFromClaim && (patch.role ?? before.role) === before.role;
    const change = await savePerson(tx, before, { ...patch, roleIsFromClaim });
    changes.push(change);
    return change.after;
  });
}

export function removePerson(who: Who, id: string): Promise<void> {
  return editPeople(who, async (tx, changes) => {
    // Single sign-on reads this entry to keep them out, under whatever address they come back.
    const [identity] = await tx
      .select({ singleSignOnId: accounts.accountId })
      .from(accounts)
      .where(and(eq(accounts.userId, id), eq(accounts.providerId, SSO)));
    changes.push({ kind: 'person', id, before: { ...(await getPerson(tx, id)), ...identity }, after: null });
    await tx.delete(users).where(eq(users.id, id));
  });
}
