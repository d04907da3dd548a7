import { setTimeout as sleep } from 'node:timers/promises';
import { type Database, type Db, rowsOf } from '../../platform/db/database';
import type { Ingest } from '../../tracking/ingest/ingest';

/** A few tens of milliseconds of work. */
const CHUNK = 5_000;

/** Between chunks it rests this many times as long as it worked, which leaves the processors to ingest. */
const REST = 4;
/** It rests longer while this many observations a second arrive, since they then want all of the processors. */
const [BUSY_PER_SECOND, BUSY_REST] = [5_000, 15];

/** Lanes keep these in memory, so they are changed under the app's lock. The rest are history, which takes none. */
const CACHED_TABLES = ['device_positions', 'device_states'];

export interface Removal {
  table: string;
  /** Which of the app's rows, as SQL on the alias `t`. `$1` is the app and `$2` the given value. */
  where: string;
  /** Makes it an update, which must leave the row no longer matching. */
  set?: string;
  /** An indexed column in whose order the matching rows come first, which spares reading the rest. */
  firstBy?: string;
  /** A statement that commits with each chunk, whose rows it reads from `gone`. */
  along?: string;
}

export interface Removing {
  db: Database;
  ingest: Ingest;
  stopping: AbortSignal;
}

/** Returns how many rows there were. */
export async function removeInChunks(
  { db, ingest, stopping }: Removing,
  appId: string,
  { table, where, set, firstBy, along }: Removal,
  value: unknown,
): Promise<number> {
  const source = firstBy
    ? `(select ctid, * from ${table} where app_id = $1 order by ${firstBy} limit ${CHUNK})`
    : table;
  const matches = `t.app_id = $1 and (${where})`;
  const action = set ? `update ${table} t set ${set}` : `delete from ${table} t`;
  const isCached = CACHED_TABLES.includes(table);
  const statement = (rows: string): string =>
    along
      ? `with gone as (${action} where ${rows} returning t.*), along as (${along}) select from gone`
      : `${action} where ${rows} ${isCached ? 'returning device_id as id' : ''}`;
  let removed = 0;
  for (let hasMore = true; hasMore && !stopping.aborted;) {
    const [startedAt, observed] = [performance.now(), ingest.observationCount];
    const found = await rowsOf<{ ctid: string }>(
      db,
      `select ctid from ${source} t where ${matches} limit ${CHUNK}`,
      [appId, value],
    );
    if (found.length === 0) break;
    hasMore = found.length === CHUNK;
    const removeFound = async (from: Db): Promise<string[]> => {
      const remove = async (where: string, ...values: unknown[]): Promise<string[]> => {
        const sql = statement(where);
        const { rows, rowCount } = await from.$client.query<{ id: string }>(sql, [appId, value, ...values]);
        removed += rowCount ?? 0;
        return isCached ? rows.map(({ id }) => id) : [];
      };
      const expected = removed + found.length;
      const ids = await remove(
        `t.ctid = any($3::tid[]) and ${matches}`,
        found.map(({ ctid }) => ctid),
      );
      // A row that was updated meanwhile has a new address. The next chunk finds it, and after the last few are left.
      return hasMore || removed === expected ? ids : [...ids, ...(await remove(matches))];
    };
    // `along` may write rows that commits do, in another order.
    if (isCached || along) await ingest.lane(appId).byHand(db, removeFound);
    else await removeFound(db);
    const workedMs = performance.now() - startedAt;
    const isBusy = ingest.observationCount - observed > (BUSY_PER_SECOND * workedMs) / 1_000;
    if (hasMore)
      await sleep((isBusy ? BUSY_REST : REST) * workedMs, null, { signal: stopping }).catch(() => null);
  }
  return removed;
}
