import { type Database, rowsOf } from '../../platform/db/database';
import type { Ingest } from '../../tracking/ingest/ingest';

/** A few tens of milliseconds of work, for which the app's ingest waits. */
const CHUNK = 10_000;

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

/** Finds rows without the app's lock, and takes it only to remove each chunk. Returns how many there were. */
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
  const statement = (rows: string): string =>
    along
      ? `with gone as (${action} where ${rows} returning t.*), along as (${along}) select from gone`
      : `${action} where ${rows}`;
  let removed = 0;
  for (let hasMore = true; hasMore && !stopping.aborted;) {
    const found = await rowsOf<{ ctid: string }>(
      db,
      `select ctid from ${source} t where ${matches} limit ${CHUNK}`,
      [appId, value],
    );
    if (found.length === 0) break;
    hasMore = found.length === CHUNK;
    removed += await ingest.lane(appId).exclusively(async (tx) => {
      const remove = async (where: string, ...values: unknown[]): Promise<number> =>
        (await tx.$client.query(statement(where), [appId, value, ...values])).rowCount ?? 0;
      const addresses = found.map(({ ctid }) => ctid);
      const count = await remove(`t.ctid = any($3::tid[]) and ${matches}`, addresses);
      // A row that was updated meanwhile has a new address. The next chunk finds it, and after the last few are left.
      return hasMore || count === found.length ? count : count + (await remove(matches));
    });
  }
  return removed;
}
