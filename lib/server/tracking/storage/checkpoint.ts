// A commit appends its fixes to the commit log as one row. Sorting them into each device's own rows costs the same for
// ten fixes as for one, so it is put off until someone reads those rows, or a while has passed.

import pg from 'pg';
import type { Logger } from 'pino';
import { SECOND_MS } from '../../../model/time';
import { type Database, type Db, type Tx, rowsOf, transaction } from '../../platform/db/database';
import { type Stop, repeat } from '../../platform/jobs';
import { takeCommits } from './commit-log';
import { Journeys } from './journeys';
import { storeJourneys } from './position-writes';
import { recentCommits } from './recent-commits';

const DEVICES_AT_ONCE = 2_500;

/** Longer makes ingest cheaper, and a reader's wait and a restart longer. */
const LONGEST_BEHIND = `interval '15 s'`;

/** Commits stay in the log this long, checkpoint or not, for other servers to follow. */
const KEPT = `interval '5 s'`;

export async function checkpointOf(db: Db, appId: string): Promise<number> {
  const sql = 'select commit::float8 from checkpoints where app_id = $1';
  return (await rowsOf<{ commit: number }>(db, sql, [appId]))[0]?.commit ?? 0;
}

/** Takes the app's checkpoint until the transaction ends, and moves it past every commit made before the call. */
export async function holdCheckpoint(tx: Tx, appId: string, { waits = true } = {}): Promise<boolean> {
  const [row] = await rowsOf<{ commit: number; wanted: number }>(
    tx,
    `select commit::float8, (select commits::float8 from app_clocks where app_id = $1) as wanted
     from checkpoints where app_id = $1 for update ${waits ? '' : 'skip locked'}`,
    [appId],
  );
  if (!row || row.commit >= row.wanted) return Boolean(row);
  const journeys = new Journeys();
  const store = async (): Promise<void> => {
    // The next devices are gathered while the database stores the last.
    let storing: Promise<void> | undefined;
    for (const some of journeys.take(DEVICES_AT_ONCE)) {
      await storing;
      storing = storeJourneys(tx, appId, some);
    }
    await storing;
  };
  let reached = row.commit;
  while (reached < row.wanted) {
    const commits = await takeCommits(tx, appId, reached);
    if (commits.length === 0) break;
    for (const { commit, data, receivedAt } of commits) {
      journeys.add(data, receivedAt);
      if (journeys.isFull) await store();
      reached = commit;
    }
  }
  await store();
  await tx.$client.query('update checkpoints set commit = $2 where app_id = $1', [
    appId,
    Math.max(reached, row.wanted),
  ]);
  return true;
}

/** Call it before reading `device_positions` or `tracks`. They then hold every fix that has been acknowledged. */
export async function catchUp(db: Db, appId: string): Promise<void> {
  const behind = await rowsOf(
    db,
    'select from checkpoints join app_clocks using (app_id) where app_id = $1 and commit < commits',
    [appId],
  );
  if (behind.length === 0) return;
  if (!(db.$client instanceof pg.Pool)) return void (await holdCheckpoint(db as Tx, appId));
  await transaction(db as Database, async (tx) => {
    // A crash loses the checkpoint and its writes together, and the log still has them.
    await tx.$client.query('set local synchronous_commit = off');
    await holdCheckpoint(tx, appId);
  });
}

async function tendLogs(db: Database): Promise<void> {
  recentCommits.dropOld();
  const apps = await rowsOf<{ id: string; isDue: boolean | null }>(
    db,
    `select app_id as id, (select received_at < now() - ${LONGEST_BEHIND} from commit_log
         where app_id = checkpoints.app_id and commit = checkpoints.commit + 1) as "isDue"
     from checkpoints where (select true from commit_log where app_id = checkpoints.app_id limit 1)
     for key share skip locked`,
  );
  for (const { id, isDue } of apps) {
    if (isDue) await catchUp(db, id);
    await db.$client.query(
      `delete from commit_log where app_id = $1 and commit <= (select commit from checkpoints where app_id = $1)
         and received_at < now() - ${KEPT}`,
      [id],
    );
  }
}

/** Keeps every app's log short. */
export function startCheckpoints(db: Database, log: Logger): Stop {
  return repeat(log, 'checkpoints', 2 * SECOND_MS, () => tendLogs(db)).stop;
}
