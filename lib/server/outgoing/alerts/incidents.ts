import {
  type SQL,
  and,
  desc,
  eq,
  getTableColumns,
  gte,
  ilike,
  isNotNull,
  isNull,
  lt,
  or,
  sql,
} from 'drizzle-orm';
import type * as z from 'zod';
import { type Page, idSchema } from '../../../model/common';
import type { Incident, OpenIncidents, incidentQuerySchema } from '../../../model/incident';
import { type Caller, callerMay } from '../../platform/caller';
import type { Db } from '../../platform/db/database';
import { readCursor, toPage } from '../../platform/paging';
import { incidents } from '../../schema/alerts';
import { containing } from '../../schema/fragments';

const { appId: appIdColumn, ruleKey, ...columns } = getTableColumns(incidents);

const MOST_OPEN_LISTED = 100;

/** One about a device says where that device is, so it is kept from those who may not follow devices. */
export function incidentsFor({ appId, caller }: { appId: string; caller: Caller }): SQL | undefined {
  return and(
    eq(appIdColumn, appId),
    callerMay(caller, 'trails:read') ? undefined : isNull(incidents.deviceId),
  );
}

export async function listIncidents(
  db: Db,
  visible: SQL | undefined,
  query: z.output<typeof incidentQuerySchema>,
): Promise<Page<Incident>> {
  const { open, acknowledged, q, zoneId, from, to, limit } = query;
  const before = readCursor(query.cursor, idSchema);
  const searched = [incidents.title, incidents.text, incidents.note, incidents.ruleName, incidents.place];
  const where = and(
    visible,
    query.id ? eq(incidents.id, query.id) : undefined,
    open === undefined ? undefined : (open ? isNull : isNotNull)(incidents.endedAt),
    acknowledged === undefined ? undefined : (acknowledged ? isNotNull : isNull)(incidents.acknowledgedAt),
    q ? or(...searched.map((column) => ilike(column, containing(q)))) : undefined,
    zoneId ? eq(incidents.zoneId, zoneId) : undefined,
    from === undefined
      ? undefined
      : or(isNull(incidents.endedAt), gte(incidents.endedAt, new Date(from).toISOString())),
    to === undefined ? undefined : lt(incidents.startedAt, new Date(to).toISOString()),
    before ? lt(incidents.id, before) : undefined,
  );
  const found = await db
    .select(columns)
    .from(incidents)
    .where(where)
    .orderBy(desc(incidents.id))
    .limit(limit + 1);
  return toPage(found, limit, ({ id }) => id);
}

export async function openIncidents(db: Db, visible: SQL | undefined): Promise<OpenIncidents> {
  const where = and(visible, isNull(incidents.endedAt), eq(incidents.type, 'message'));
  const rows = await db
    .select({
      incident: columns,
      open: sql<number>`(count(*) over ())::int`,
      acknowledged: sql<number>`(count(acknowledged_at) over ())::int`,
    })
    .from(incidents)
    .where(where)
    .orderBy(
      isNotNull(incidents.acknowledgedAt),
      sql`array_position('{error,warning,info}', style)`,
      // A thousand people who stay too long must not push out one full room.
      isNotNull(incidents.deviceId),
      desc(incidents.id),
    )
    .limit(MOST_OPEN_LISTED);
  const { open = 0, acknowledged = 0 } = rows[0] ?? {};
  return { open, unacknowledged: open - acknowledged, items: rows.map(({ incident }) => incident) };
}
