import type { Logger } from 'pino';
import { sweep } from '../../../engine/sweep';
import { type Db, rowsOf } from '../../platform/db/database';
import { type Stop, repeat } from '../../platform/jobs';
import type { Ingest } from './ingest';

const PAUSE_MS = 200;
const MOST_AT_ONCE = 2_000;

/** Two servers that sweep the same devices undo each other's work, so the last to commit is given this long to do it. */
const DEFERENCE_MS = 750;

/** Fires timers and ends silent visits. Every server runs it; the app's lock makes each happen once. True if more is due. */
async function sweepDue(db: Db, ingest: Ingest): Promise<boolean> {
  const now = Date.now();
  const groups = await rowsOf<{ app_id: string; ids: string[]; oldest: Date; writer: number }>(
    db,
    `select app_id, array_agg(device_id) as ids, min(due_at) as oldest, writer::float8
     from (select * from device_states where due_at <= $1 order by due_at limit ${MOST_AT_ONCE}) due
     join app_clocks using (app_id) group by app_id, writer`,
    [new Date(now)],
  );
  const mine = groups.filter(
    ({ app_id: appId, oldest, writer }) =>
      now - oldest.getTime() > DEFERENCE_MS || ingest.lanes.get(appId)?.made(writer),
  );
  await Promise.all(
    mine.map(({ app_id: appId, ids }) =>
      ingest.lane(appId).submit(ids, (turn) => {
        for (const id of ids) sweep(turn.run, turn.device(id), turn.device(id).arrivedAt, turn.now);
      }),
    ),
  );
  return mine.reduce((sum, { ids }) => sum + ids.length, 0) === MOST_AT_ONCE;
}

export function startSweeping(db: Db, ingest: Ingest, log: Logger): Stop {
  return repeat(log, 'sweep', PAUSE_MS, () => sweepDue(db, ingest)).stop;
}
