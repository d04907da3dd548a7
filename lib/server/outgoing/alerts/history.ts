import { type SQL, and, desc, eq, getTableColumns, gte, ilike, isNotNull, isNull, lt, or } from 'drizzle-orm';
import type * as z from 'zod';
import type { Alert, alertQuerySchema } from '../../../model/alert';
import { type Page, idSchema } from '../../../model/common';
import { type Caller, callerMay } from '../../platform/caller';
import type { Db } from '../../platform/db/database';
import { readCursor, toPage } from '../../platform/paging';
import { alerts } from '../../schema/alerts';
import { containing } from '../../schema/fragments';

const { appId: appIdColumn, at, ...columns } = getTableColumns(alerts);

/** An alert about one device says where that device is, so it is kept from those who may not follow devices. */
export function visibleTo(appId: string, caller: Caller): SQL | undefined {
  return and(eq(appIdColumn, appId), callerMay(caller, 'trails:read') ? undefined : isNull(alerts.deviceId));
}

/** Newest first. */
export async function findAlerts(db: Db, where: SQL | undefined, limit: number): Promise<Alert[]> {
  const rows = await db
    .select({ ...columns, timestamp: at })
    .from(alerts)
    .where(where)
    .orderBy(desc(alerts.id))
    .limit(limit);
  return rows.map((row) => ({ ...row, stale: row.stale || undefined }));
}

export async function listAlerts(
  db: Db,
  visible: SQL | undefined,
  query: z.output<typeof alertQuerySchema>,
): Promise<Page<Alert>> {
  const { q, zoneId, incidentId, acknowledged, from, to, limit } = query;
  const before = readCursor(query.cursor, idSchema);
  const searched = [alerts.title, alerts.text, alerts.note, alerts.ruleName, alerts.zoneName];
  const where = and(
    visible,
    q ? or(...searched.map((column) => ilike(column, containing(q)))) : undefined,
    zoneId ? eq(alerts.zoneId, zoneId) : undefined,
    incidentId === 'none' ? isNull(alerts.incidentId) : undefined,
    incidentId && incidentId !== 'none' ? eq(alerts.incidentId, incidentId) : undefined,
    acknowledged === undefined ? undefined : (acknowledged ? isNotNull : isNull)(alerts.acknowledgedAt),
    from === undefined ? undefined : gte(at, new Date(from).toISOString()),
    to === undefined ? undefined : lt(at, new Date(to).toISOString()),
    before ? lt(alerts.id, before) : undefined,
  );
  return toPage(await findAlerts(db, where, limit + 1), limit, ({ id }) => id);
}
