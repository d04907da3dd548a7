import type * as z from 'zod';
import type { CountHistory, historyQuerySchema } from '../../../model/live';
import type { RuleSets } from '../../catalog/rule-sets';
import { type Db, rowsOf } from '../../platform/db/database';
import { epochMs } from '../../schema/fragments';

/** Zones times steps: about a megabyte. */
const MOST_COUNTS = 400_000;

/** For each zone that had a counter in the period, its figure at each step. */
async function countedHistory(
  db: Db,
  appId: string,
  { from, to, steps, zoneIds }: z.output<typeof historyQuerySchema>,
): Promise<Map<string, (number | null)[]>> {
  const rows = await rowsOf<{ zoneId: string; counted: (number | null)[] }>(
    db,
    `select id as "zoneId", array(select (select people from counter_readings where app_id = $1 and zone_id = zones.id
         and at <= to_timestamp(($2::float8 + step * $3::float8 / $4) / 1000) order by at desc, id desc limit 1)
       from generate_series(0, $4::int) step) as counted
     from zones where app_id = $1 and ($5::bigint[] is null or id = any($5))
       and (select true from counter_readings where app_id = $1 and zone_id = zones.id limit 1)`,
    [appId, from, to - from, steps, zoneIds],
  );
  const known = rows.filter(({ counted }) => counted.some((people) => people !== null));
  return new Map(known.map(({ zoneId, counted }) => [zoneId, counted]));
}

/**
 * Each zone's count at evenly spaced moments, an event at that very moment included. It works back from who is inside
 * now, so it stays right after older events have been deleted.
 */
export async function countHistory(
  db: Db,
  ruleSets: RuleSets,
  appId: string,
  query: z.output<typeof historyQuerySchema>,
): Promise<CountHistory> {
  const { from, to, zoneIds } = query;
  const zoneCount = zoneIds?.length ?? (await ruleSets.current(appId)).zones.size;
  const steps = Math.max(1, Math.min(query.steps, Math.floor(MOST_COUNTS / zoneCount)));
  const own = 'app_id = $1 and ($5::bigint[] is null or zone_id = any($5))';
  // Each row is what to add to the zone's count at every step up to and including `step`.
  const rows = await rowsOf<{ zoneId: string; changes: [step: number, change: number][] }>(
    db,
    `select zone_id as "zoneId", json_agg(json_build_array(step, change)) as changes from (
       select zone_id, $4::int as step, count(*) as change from presence where ${own} group by 1
       union all
       select zone_id, least($4, ceil((${epochMs('at')} - $2) * $4 / $3) - 1)::int,
         sum(case type when 'enter' then -1 else 1 end)
       from events where ${own} and at > $6 and type in ('enter', 'exit') group by 1, 2) changes
     where change <> 0 group by zone_id`,
    [appId, from, to - from, steps, zoneIds, new Date(from)],
  );
  const zones = rows.map(({ zoneId, changes }) => {
    const counts = new Array<number>(steps + 1).fill(0);
    for (const [step, change] of changes) counts[step] = (counts[step] ?? 0) + change;
    for (let step = steps - 1; step >= 0; step--)
      counts[step] = (counts[step] ?? 0) + (counts[step + 1] ?? 0);
    return { zoneId, counts };
  });
  const counted = await countedHistory(db, appId, { ...query, steps });
  const known = new Set(zones.map(({ zoneId }) => zoneId));
  for (const zoneId of counted.keys())
    if (!known.has(zoneId)) zones.push({ zoneId, counts: new Array<number>(steps + 1).fill(0) });
  return {
    from: new Date(from).toISOString(),
    to: new Date(to).toISOString(),
    steps,
    zones: zones
      .map((zone) => ({ ...zone, counted: counted.get(zone.zoneId) }))
      .filter(({ counts, counted }) => counted ?? counts.some(Boolean)),
  };
}
