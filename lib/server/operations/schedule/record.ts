import { type Db, rowsOf } from '../../platform/db/database';

export interface Failure {
  failedAt: string;
  reason: string;
}

export interface Run {
  startedAt: string;
}

/** How the latest runs went, on whichever server. */
export interface RunRecord<Done extends Run> {
  last: Done | null;
  failure: Failure | null;
}

export type StateTable = 'backup_state' | 'export_state';

export const NO_RECORD = { last: null, failure: null };

export async function readRecord<Done extends Run>(db: Db, table: StateTable): Promise<RunRecord<Done>> {
  const [row] = await rowsOf<RunRecord<Done>>(db, `select last, failure from ${table}`);
  return row ?? NO_RECORD;
}

/** A failure leaves the last good run as it is. */
export async function saveRecord(
  db: Db,
  table: StateTable,
  { last, failure }: Partial<RunRecord<Run>>,
): Promise<void> {
  await db.$client.query(
    `insert into ${table} as noted (last, failure) values ($1, $2)
     on conflict (is_only_row) do update set last = coalesce($1, noted.last), failure = $2`,
    [last, failure],
  );
}

/**
 * One account from several. The database's is behind when it could not be written to, as on a full disk, and a
 * server's own is behind when another server made the last run.
 */
export function mergeRecords<Done extends Run>(
  records: Partial<RunRecord<Done>>[],
  now = new Date(),
): RunRecord<Done> {
  const merged: RunRecord<Done> = { ...NO_RECORD };
  for (const { last, failure } of records) {
    // A clock that was wrong, or is a little ahead, must not hold up the schedule for long.
    const isCredible = last && Date.parse(last.startedAt) < now.getTime() + 60_000;
    if (isCredible && last.startedAt > (merged.last?.startedAt ?? '')) merged.last = last;
    if (failure && failure.failedAt > (merged.failure?.failedAt ?? '')) merged.failure = failure;
  }
  if (merged.failure && merged.last && merged.failure.failedAt < merged.last.startedAt) merged.failure = null;
  return merged;
}
