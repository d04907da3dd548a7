import { MINUTE_MS } from '../../../model/time';
import { type Db, rowsOf } from '../../platform/db/database';
import { epochMs } from '../../schema/fragments';
import { catchUp } from '../storage/checkpoint';

/** When something was last heard, and whether that is much longer ago than is usual for it. */
export interface Heard {
  at: number;
  isStale: boolean;
}

export interface ZoneCensus {
  count: number;
  /** A visit's length so far is counted up to its device's newest observation. */
  averageDwellMs: number;
  /** Of the devices inside, or else of the last to leave or cross. An empty zone is never stale. */
  heard: Heard | null;
  /** It is empty because its last devices fell silent, not because they left. */
  hasTimedOut?: boolean;
  counter: (Heard & { people: number }) | null;
}

export const EMPTY_ZONE: Readonly<ZoneCensus> = { count: 0, averageDwellMs: 0, heard: null, counter: null };

export interface Census {
  lastEventId: number;
  /** Leaves out those that nothing is known of. */
  zones: Map<string, ZoneCensus>;
}

/** One report says nothing of how often they come. */
const ASSUMED_PACE_MS = MINUTE_MS;

/** Rule 34: silence is stale after three times the usual wait, and at least a minute. */
function heard(at: number, paceMs: number | null, now: number): Heard {
  return { at, isStale: now - at > Math.max(MINUTE_MS, 3 * (paceMs ?? ASSUMED_PACE_MS)) };
}

/** Rows from before `heard_at` was kept have none. */
const HEARD_AT = 'coalesce(heard_at, least(seen_at, arrived_at))';

/** An entry may have been committed since the positions were caught up. */
const JUST_ENTERED = `case when since > seen_at and since > now() - interval '5 s' then least(since, now()) end`;

/** The median, so that one slow tag in a crowd cannot hide a dead feed. Of two devices, the slower. */
const USUAL_PACE = `percentile_disc(0.5) within group (order by coalesce(pace_ms, ${ASSUMED_PACE_MS}) desc)`;

const CHOSEN = (column: string): string => `app_id = $1 and ($2::bigint[] is null or ${column} = any($2))`;

const CENSUS = `select last_event_id::float8 as "lastEventId",
  (select json_agg(zone) from (
    select json_build_array(zone_id::text, count(*), round(avg(greatest(0, date_part('epoch', seen_at - since))) * 1000),
      ${epochMs(`max(coalesce(greatest(${HEARD_AT}, ${JUST_ENTERED}), since))`)}, ${USUAL_PACE}) as zone
    from presence left join lateral (select seen_at, arrived_at, heard_at, pace_ms from device_positions
      where app_id = $1 and device_id = presence.device_id limit 1) seen on true
    where ${CHOSEN('zone_id')} group by zone_id) zones) as inside,
  (select json_agg(json_build_array(id::text, ${epochMs('at')}, reason)) from zones, lateral (
      select at, reason from events where app_id = $1 and zone_id = zones.id and reason is distinct from 'zone_changed'
      order by at desc limit 1) latest
    where $3 and ${CHOSEN('id')} and deleted_at is null
      and not exists (select from presence where app_id = $1 and zone_id = zones.id)) as emptied,
  (select json_agg(json_build_array(zone_id::text, people, ${epochMs('at')}, pace_ms))
    from counters where ${CHOSEN('zone_id')}) as counters
  from app_clocks where app_id = $1`;

interface Row {
  lastEventId: number;
  inside: [zoneId: string, count: number, dwellMs: number, heardAt: number, paceMs: number][] | null;
  emptied: [zoneId: string, at: number, reason: string | null][] | null;
  counters: [zoneId: string, people: number, at: number, paceMs: number | null][] | null;
}

/** Who is inside and when they were heard. It is one statement, so its figures and `lastEventId` are of one moment. */
export async function takeCensus(
  db: Db,
  appId: string,
  { zoneIds, withEmptyZones = true }: { zoneIds?: string[]; withEmptyZones?: boolean } = {},
): Promise<Census> {
  // Taken first, so that a slow query cannot pass for silence.
  const now = Date.now();
  await catchUp(db, appId);
  const [row] = await rowsOf<Row>(db, CENSUS, [appId, zoneIds, withEmptyZones]);
  const zones = new Map<string, ZoneCensus>();
  for (const [id, count, averageDwellMs, at, paceMs] of row?.inside ?? [])
    zones.set(id, { count, averageDwellMs, heard: heard(at, paceMs, now), counter: null });
  for (const [id, at, reason] of row?.emptied ?? [])
    zones.set(id, {
      ...EMPTY_ZONE,
      heard: { at: Math.min(at, now), isStale: false },
      hasTimedOut: reason === 'timeout',
    });
  for (const [id, people, at, paceMs] of row?.counters ?? []) {
    const { isStale } = heard(at, paceMs, now);
    // A door counter has nothing to say while nobody comes, so an empty room is in doubt only if devices are in it.
    const counter = { people, at, isStale: isStale && people + (zones.get(id)?.count ?? 0) > 0 };
    zones.set(id, { ...(zones.get(id) ?? EMPTY_ZONE), counter });
  }
  return { lastEventId: row?.lastEventId ?? 0, zones };
}

/** When any of the app's devices was last heard, judged by the pace of the last hundred to be. */
export async function heardFromAny(db: Db, appId: string): Promise<Heard | null> {
  const now = Date.now();
  await catchUp(db, appId);
  const [row] = await rowsOf<{ at: number | null; paceMs: number }>(
    db,
    `select ${epochMs('max(at)')} as at, ${USUAL_PACE} as "paceMs" from (
       select ${HEARD_AT} as at, pace_ms from device_positions where app_id = $1 order by 1 desc limit 100) latest`,
    [appId],
  );
  return row?.at ? heard(row.at, row.paceMs, now) : null;
}

/** The wait before a count that took this long is made again: a twentieth of the time goes on it, up to 5 s. */
export function restAfter(tookMs: number): number {
  return Math.min(20 * tookMs, 5_000);
}
