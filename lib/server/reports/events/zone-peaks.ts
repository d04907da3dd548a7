import type { KnownZone, RuleSet } from '../../catalog/rule-sets';
import { type Db, rowsOf } from '../../platform/db/database';
import { peoplePerDeviceOf } from '../../tracking/occupancy/zone-facts';

/** Stands, among a zone's readings, for where its counter was taken away. */
const NO_COUNTER = -1;

/**
 * Each zone's devices and people as steps through the day. The first step works back from who is inside now, as a
 * replay does. A reading holds until the next, which is what `spell` numbers.
 */
const PEAKS = `with zone as (select * from unnest($4::bigint[], $5::float8[], $6::int[]) as zone (zone_id, factor, capacity)),
  change as (
    select zone_id, $2::timestamptz as at, count(*) as devices, null::int as reading
    from presence where app_id = $1 and zone_id = any($4) group by 1
    union all
    select zone_id, unnest(array[$2, at]), unnest(array[-gain, gain]), null from (
      select zone_id, least(at, $3) as at, sum(case type when 'enter' then 1 else -1 end) as gain from events
      where app_id = $1 and zone_id = any($4) and at > $2 and type in ('enter', 'exit') group by 1, 2) gains
    union all
    select zone_id, $2, 0, coalesce(people, ${NO_COUNTER}) from zone, lateral (select people from counter_readings
      where app_id = $1 and zone_id = zone.zone_id and at <= $2 order by at desc, id desc limit 1) opening
    union all
    (select distinct on (zone_id, at) zone_id, at, 0, coalesce(people, ${NO_COUNTER}) from counter_readings
     where app_id = $1 and zone_id = any($4) and at > $2 and at < $3 order by zone_id, at, id desc)),
  step as (
    select zone_id, at, lead(at, 1, $3) over by_time as until, sum(sum(devices)) over by_time as devices,
      max(reading) as reading, count(max(reading)) over by_time as spell
    from change where at < $3 group by zone_id, at window by_time as (partition by zone_id order by at)),
  counted as (
    select *, nullif(max(reading) over (partition by zone_id, spell), ${NO_COUNTER}) as counted from step),
  peopled as (
    select *, coalesce(counted, floor(devices * factor + 0.5)) as people from counted join zone using (zone_id))
  select distinct on (zone_id) zone_id as "zoneId", people as "peakPeople", at as "peakAt", counted is not null as "isCounted",
    (max(devices) over whole)::int as "peakCount",
    round(coalesce(sum(date_part('epoch', until - at)) filter (where people > capacity) over whole, 0)) as "secondsOver"
  from peopled window whole as (partition by zone_id) order by zone_id, people desc, at`;

interface Peak {
  zoneId: string;
  peakCount: number;
  peakPeople: number;
  peakAt: Date;
  isCounted: boolean;
  secondsOver: number;
}

/** By zone id, the most people in each between two times. */
export async function findPeaks(
  db: Db,
  ruleSet: RuleSet,
  zones: KnownZone[],
  from: number,
  to: number,
): Promise<Map<string, Peak>> {
  const rows = await rowsOf<Peak>(db, PEAKS, [
    ...[ruleSet.app.id, new Date(from), new Date(to)],
    zones.map(({ id }) => id),
    zones.map((zone) => peoplePerDeviceOf(ruleSet, zone)),
    zones.map(({ capacity }) => capacity),
  ]);
  return new Map(rows.map((peak) => [peak.zoneId, peak]));
}
