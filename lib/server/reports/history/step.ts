import { type Database, type Tx, rowsOf, transaction } from '../../platform/db/database';
import {
  type Cursor,
  LOGS,
  type Log,
  firstKept,
  hasExpired,
  lockRollups,
  readCursors,
  rowsBehind,
} from './cursor';
import type { DeviceNumbers } from './device-numbers';
import { addPacks } from './packs';
import { readDecisions, readEvents } from './read-log';
import { dropExpired, purgeErased } from './removals';

/** About a tenth of a second of work. A decision may hold dozens of campaigns. */
const ROWS_A_STEP = { event: 50_000, decision: 25_000 };

/** Runs `work` with the app's rollups to itself, unless the app has been deleted. */
export function withRollups<Result>(
  db: Database,
  appId: string,
  work: (tx: Tx, cursor: Cursor) => Promise<Result>,
): Promise<Result | null> {
  return transaction(db, async (tx) => {
    // What a crash loses of this is simply done again.
    await tx.$client.query('set local synchronous_commit = off; set local jit = off');
    await lockRollups(tx, appId);
    const [cursor] = await readCursors(tx, appId);
    return cursor ? work(tx, cursor) : null;
  });
}

async function packMore(tx: Tx, cursor: Cursor, log: Log, numbers: DeviceNumbers): Promise<void> {
  const { appId } = cursor;
  const { first, last, packedLast } = cursor[log];
  const after = Math.max(packedLast, first - 1);
  const until = Math.min(last, after + ROWS_A_STEP[log]);
  await rowsOf(
    tx,
    `insert into history_cursors as old (app_id, first_${log}_id, last_${log}_id) values ($1, $2, $3)
     on conflict (app_id) do update set last_${log}_id = $3, first_${log}_id = coalesce(nullif(old.first_${log}_id, 0), $2)`,
    [appId, first, until],
  );
  const batch = await (log === 'event' ? readEvents : readDecisions)(tx, appId, after, until);
  await addPacks(tx, appId, batch.finish(await numbers.of(tx, appId, cursor, [...batch.devices.keys()])));
}

/**
 * Brings the packs a little closer to history, and tells whether there was anything to do. What was committed or
 * expired after `goal` was read can wait, or a busy app would keep its reports waiting for ever.
 */
export async function step(tx: Tx, cursor: Cursor, goal: Cursor, numbers: DeviceNumbers): Promise<boolean> {
  const behind = LOGS.find((log) => rowsBehind(cursor[log]) > 0 && cursor[log].packedLast < goal[log].last);
  const expired = LOGS.find(
    (log) => hasExpired(cursor[log]) && cursor[log].packedFirst < firstKept(goal[log]),
  );
  if (cursor.erased.length > 0) await purgeErased(tx, cursor);
  else if (expired) await dropExpired(tx, cursor, expired);
  else if (behind) await packMore(tx, cursor, behind, numbers);
  else return false;
  return true;
}

/** Resolves once no erased device is left in the app's rollups. If the server dies first, any other carries on. */
export async function finishErasures(db: Database, appId: string): Promise<void> {
  const purge = async (tx: Tx, cursor: Cursor): Promise<boolean> => {
    if (cursor.erased.length > 0) await purgeErased(tx, cursor);
    return cursor.erased.length > 0;
  };
  while (await withRollups(db, appId, purge));
}
