import type * as z from 'zod';
import type { Dots, ReportingDevice, dotsQuerySchema } from '../../../model/live';
import type { RuleSet } from '../../catalog/rule-sets';
import { type Db, rowsOf } from '../../platform/db/database';
import { containing } from '../../schema/fragments';
import { catchUp } from '../../tracking/storage/checkpoint';
import { atVenue } from './at-venue';

const MOST_DOTS = 2_000;

/** Merged dots sit on a grid of about this many cells each way. */
const CELLS = 40;

/** As the engine has it: seen within the presence timeout, or sending a backlog. `$2` is a floor. */
const REPORTING = `app_id = $1 and ($2::float8 is null or floor is null or floor = $2)
  and (seen_at > (select now() - presence_timeout_seconds * interval '1 s' from apps where id = $1)
    or arrived_at > now() - interval '1 minute')`;

export async function findDots(
  db: Db,
  ruleSet: RuleSet,
  view: z.output<typeof dotsQuerySchema>,
): Promise<Dots> {
  const { west, south, east, north, floor, venueId } = view;
  // A power of two, so that panning does not move the grid.
  const cell = (span: number): number => 2 ** Math.round(Math.log2(Math.max(span, 1e-6) / CELLS));
  const values = [
    ruleSet.app.id,
    floor,
    west,
    south,
    east,
    north,
    cell(Math.min(360, east - west)),
    cell(north - south),
  ];
  await catchUp(db, ruleSet.app.id);
  const [found] = await rowsOf<Dots>(
    db,
    `with seen as materialized (select device_id, lon, lat from device_positions
       where ${REPORTING} and lat between $4 and $6 and lon - 360 * floor((lon - $3) / 360) <= $5
         ${atVenue(ruleSet, venueId, values)}),
     total as (select count(*)::int as total from seen)
     select total, coalesce(case when total <= ${MOST_DOTS}
       then (select json_agg(json_build_array(round(lon * 1e6) / 1e6, round(lat * 1e6) / 1e6, 1, device_id)) from seen)
       else (select json_agg(dot) from (
         select json_build_array(round(avg(lon) * 1e6) / 1e6, round(avg(lat) * 1e6) / 1e6, count(*), null) as dot
         from seen group by floor(lon / $7), floor(lat / $8)) cells) end, '[]') as dots
     from total`,
    values,
  );
  return found as Dots;
}

/** The most recently heard first. */
export async function listReporting(
  db: Db,
  ruleSet: RuleSet,
  {
    q,
    floor,
    venueId,
    zoneId,
    limit,
  }: { q?: string; floor?: number; venueId?: string; zoneId?: string; limit: number },
): Promise<{ total: number; items: ReportingDevice[] }> {
  const values = [ruleSet.app.id, floor, limit];
  const matching = q
    ? `and device_id in (select device_id from devices where app_id = $1 and concat_ws(' ', device_id, alias, model) ilike $${values.push(containing(q))})`
    : '';
  const inZone = zoneId
    ? `and device_id in (select device_id from presence where app_id = $1 and zone_id = $${values.push(zoneId)})`
    : '';
  await catchUp(db, ruleSet.app.id);
  const rows = await rowsOf<Omit<ReportingDevice, 'lastSeenAt'> & { total: number; seenAt: Date }>(
    db,
    `select total::int, device_id as "deviceId", alias, kind, model, seen_at as "seenAt",
       case when lon is not null then array[lon, lat] end as position,
       array(select visit ->> 'zoneId' from json_array_elements(memory -> 'visits') visit) as "zoneIds"
     from (select app_id, device_id, seen_at, lon, lat, count(*) over () as total from device_positions
       where ${REPORTING} ${matching} ${inZone} ${atVenue(ruleSet, venueId, values)}
       order by seen_at desc, device_id limit $3) latest
     join devices using (app_id, device_id) left join device_states using (app_id, device_id)
     order by seen_at desc, device_id`,
    values,
  );
  const items = rows.map(({ total, seenAt, ...device }) => ({ ...device, lastSeenAt: seenAt.toISOString() }));
  return { total: rows[0]?.total ?? 0, items };
}
