import { type Db, type Tx, rowsOf } from '../../platform/db/database';

export const LOGS = ['event', 'decision'] as const;
export type Log = (typeof LOGS)[number];

/** Of one log. Ids are 0 where there is no row. */
export interface Extent {
  /** The ids that the table holds. */
  first: number;
  last: number;
  /** The ids that the packs hold. */
  packedFirst: number;
  packedLast: number;
}

export interface Cursor extends Record<Log, Extent> {
  appId: string;
  timeZone: string;
  deviceCount: number;
  erasures: number;
  erased: number[];
  purgedPackId: number;
}

const extentSql = (log: Log): string => `json_build_object(
  'first', coalesce((select id from ${log}s where app_id = apps.id order by id limit 1), 0),
  'last', coalesce((select id from ${log}s where app_id = apps.id order by id desc limit 1), 0),
  'packedFirst', coalesce(first_${log}_id, 0), 'packedLast', coalesce(last_${log}_id, 0)) as ${log}`;

/** How the rollups stand against history, for one app or for all. */
export function readCursors(db: Db, appId?: string): Promise<Cursor[]> {
  return rowsOf<Cursor>(
    db,
    `select id as "appId", time_zone as "timeZone", ${LOGS.map(extentSql).join()},
       coalesce(device_count, 0) as "deviceCount", coalesce(erasures, 0) as erasures,
       coalesce(erased, '{}') as erased, coalesce(purged_pack_id, 0)::float8 as "purgedPackId"
     from apps left join history_cursors on app_id = id ${appId ? 'where id = $1' : ''}`,
    appId ? [appId] : [],
  );
}

/** The first id that the packs may keep. Retention deletes in order of id. */
export const firstKept = ({ first, packedLast }: Extent): number => first || packedLast + 1;

export const hasExpired = (extent: Extent): boolean =>
  extent.packedFirst <= extent.packedLast && extent.packedLast > 0 && extent.packedFirst < firstKept(extent);

export const rowsBehind = ({ first, last, packedLast }: Extent): number =>
  Math.max(0, last - Math.max(packedLast, first - 1));

export const backlogOf = (cursor: Cursor): number => rowsBehind(cursor.event) + rowsBehind(cursor.decision);

export const hasWork = (cursor: Cursor): boolean =>
  cursor.erased.length > 0 || backlogOf(cursor) > 0 || LOGS.some((log) => hasExpired(cursor[log]));

/** How much of history is rolled up, from 0 to 1. */
export function shareDone(cursor: Cursor): number {
  const rows = LOGS.reduce((sum, log) => sum + cursor[log].last - cursor[log].first + 1, 0);
  return 1 - backlogOf(cursor) / rows;
}

/** Takes the turn to change an app's rollups, until the transaction ends. Ingest never asks for it. */
export async function lockRollups(tx: Tx, appId: string): Promise<void> {
  await tx.$client.query('select pg_advisory_xact_lock(hashtextextended($1, 0))', [`rollups ${appId}`]);
}
