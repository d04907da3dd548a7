import { localTime } from '../../../engine/local-time';
import { MINUTE_MS } from '../../../model/time';
import { type Db, rowsOf } from '../../platform/db/database';

export type Flow = [zoneId: string, entries: number, exits: number, leftToRight: number, rightToLeft: number];

const QUARTER_HOUR_MS = 15 * MINUTE_MS;

const FLOW = `zone_id::text, count(*) filter (where type = 'enter' and at >= $2), count(*) filter (where type = 'exit' and at >= $2),
  count(*) filter (where direction = 'left_to_right' and at >= $2), count(*) filter (where direction = 'right_to_left' and at >= $2)`;

/** What each zone gained after one event and up to another, or the latest: its flow since `dayStart`, then its net. */
export async function changesAfter(
  db: Db,
  appId: string,
  dayStart: Date,
  after: number,
  upTo?: number,
): Promise<{ lastEventId: number; zones: [...Flow, net: number][] } | undefined> {
  const [row] = await rowsOf<{ lastEventId: number; zones: [...Flow, number][] }>(
    db,
    `select coalesce($4, last_event_id)::float8 as "lastEventId", (select coalesce(json_agg(zone), '[]') from (
       select json_build_array(${FLOW}, count(*) filter (where type = 'enter') - count(*) filter (where type = 'exit')) as zone
       from events where app_id = $1 and id > $3 and id <= coalesce($4, last_event_id) group by zone_id) zones) as zones
     from app_clocks where app_id = $1`,
    [appId, dayStart, after, upTo],
  );
  return row;
}

export async function flowsSince(db: Db, appId: string, dayStart: Date, upTo: number): Promise<Flow[]> {
  const rows = await rowsOf<{ flow: Flow }>(
    db,
    `select json_build_array(${FLOW}) as flow from events where app_id = $1 and at >= $2 and id + 0 <= $3 group by zone_id`,
    [appId, dayStart, upTo],
  );
  return rows.map(({ flow }) => flow);
}

/** The last midnight in the app's time zone. */
export function startOfDay(timeZone: string, now: number): Date {
  const today = localTime(timeZone, now).day;
  let start = now - (now % QUARTER_HOUR_MS);
  // Stepping back is right on the days when the clocks change, which subtracting the time of day is not.
  while (localTime(timeZone, start - QUARTER_HOUR_MS).day === today) start -= QUARTER_HOUR_MS;
  return new Date(start);
}
