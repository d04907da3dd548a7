import { and, eq, ne, sql } from 'drizzle-orm';
import { personMay } from '../../../../model/permissions';
import type { WebAddress } from '../../../../model/push';
import { type Database, type Db, transaction } from '../../../platform/db/database';
import { sessions, users } from '../../../schema/auth';
import { staffBrowsers } from '../../../schema/staff-browsers';

export interface Browser {
  id: string;
  address: WebAddress;
  mayFollowDevices: boolean;
}

/** Those whose person has the app at this moment. */
export async function findBrowsers(
  db: Db,
  appId: string,
  { id, sessionId }: { id?: string; sessionId?: string } = {},
): Promise<Browser[]> {
  const rows = await db
    .select({ id: staffBrowsers.id, address: staffBrowsers.address, role: users.role, appIds: users.appIds })
    .from(staffBrowsers)
    .innerJoin(sessions, eq(sessions.id, staffBrowsers.sessionId))
    .innerJoin(users, eq(users.id, sessions.userId))
    .where(
      and(
        eq(staffBrowsers.appId, appId),
        sql`coalesce(${staffBrowsers.appId} = any(${users.appIds}), true)`,
        id ? eq(staffBrowsers.id, id) : undefined,
        sessionId ? eq(sessions.id, sessionId) : undefined,
      ),
    );
  return rows.map((row) => ({
    id: row.id,
    address: row.address,
    mayFollowDevices: personMay(row, 'trails:read'),
  }));
}

/** A browser belongs to the latest sign-in that gave its address. */
export function storeBrowser(
  db: Database,
  appId: string,
  sessionId: string,
  address: WebAddress,
): Promise<void> {
  return transaction(db, async (tx) => {
    const isSame = sql`${staffBrowsers.address} ->> 'endpoint' = ${address.endpoint}`;
    await tx
      .delete(staffBrowsers)
      .where(and(eq(staffBrowsers.appId, appId), ne(staffBrowsers.sessionId, sessionId), isSame));
    await tx
      .insert(staffBrowsers)
      .values({ appId, sessionId, address })
      .onConflictDoUpdate({ target: [staffBrowsers.appId, staffBrowsers.sessionId], set: { address } });
  });
}

/** Unless it has given a new address since it was read. */
export async function removeBrowser(db: Db, { id, address }: Browser): Promise<void> {
  await db.delete(staffBrowsers).where(and(eq(staffBrowsers.id, id), eq(staffBrowsers.address, address)));
}
