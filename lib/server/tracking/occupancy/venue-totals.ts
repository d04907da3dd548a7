import { edgePoints, metersOutside } from '../../../geo/shape';
import type { VenueOccupancy } from '../../../model/occupancy';
import type { KnownZone, RuleSet } from '../../catalog/rule-sets';
import { type Db, rowsOf } from '../../platform/db/database';
import type { Census } from './census';
import { peoplePerDeviceOf } from './zone-facts';

/** So many devices are in just these zones of one venue. */
interface Overlap {
  zoneIds: string[];
  devices: number;
}

/** Walls that were drawn twice never quite agree. */
const SLACK_METERS = 2;

function isWithin(inner: KnownZone, outer: KnownZone): boolean {
  if (inner.parts.length === 0 || (outer.floor !== null && outer.floor !== inner.floor)) return false;
  return inner.parts
    .flatMap(({ shape }) => edgePoints(shape))
    .every(([lon, lat]) => outer.parts.some(({ shape }) => metersOutside(shape, lon, lat) <= SLACK_METERS));
}

/** The counters of a hall and of the gates around it count the same people, so only the outermost are added up. */
function outermost(zones: KnownZone[]): KnownZone[] {
  return zones.filter(
    (zone, place) =>
      !zones.some(
        (other, at) => at !== place && isWithin(zone, other) && (at < place || !isWithin(other, zone)),
      ),
  );
}

function totalOf(
  ruleSet: RuleSet,
  census: Census,
  zones: KnownZone[],
  overlaps: Overlap[],
): { count: number; people: number } {
  const byId = new Map(zones.map((zone) => [zone.id, zone]));
  const counterOf = ({ id }: KnownZone): number | undefined => census.zones.get(id)?.counter?.people;
  const counted = outermost(zones.filter((zone) => counterOf(zone) !== undefined));
  let [count, people] = [0, counted.reduce((sum, zone) => sum + (counterOf(zone) ?? 0), 0)];
  for (const { zoneIds, devices } of overlaps) {
    const held = zoneIds.flatMap((id) => byId.get(id) ?? []);
    if (held.length === 0) continue;
    count += devices;
    if (held.some((zone) => counterOf(zone) !== undefined)) continue;
    // The largest factor, so that a total is never below that of one of its zones.
    people += devices * Math.max(...held.map((zone) => peoplePerDeviceOf(ruleSet, zone)));
  }
  return { count, people: Math.round(people) };
}

/** The totals of these venues and their floors, with each device counted once however its zones overlap. */
export async function venueTotals(
  db: Db,
  ruleSet: RuleSet,
  census: Census,
  venueIds: string[],
): Promise<VenueOccupancy[]> {
  const zonesOf = new Map(venueIds.map((id): [string, KnownZone[]] => [id, []]));
  for (const zone of ruleSet.zones.values()) if (zone.enabled) zonesOf.get(zone.venueId ?? '')?.push(zone);
  const occupied = [...zonesOf.values()].flat().filter(({ id }) => census.zones.get(id)?.count);
  const overlapsOf = new Map(venueIds.map((id): [string, Overlap[]] => [id, []]));
  const rows = await rowsOf<Overlap & { venueId: string }>(
    db,
    `select venue_id as "venueId", zone_ids as "zoneIds", count(*)::int as devices from (
       select venue_id, array_agg(zone_id order by zone_id) as zone_ids
       from unnest($2::bigint[], $3::bigint[]) as zone (zone_id, venue_id) join presence using (zone_id)
       where app_id = $1 group by venue_id, device_id) devices group by 1, 2`,
    [ruleSet.app.id, occupied.map(({ id }) => id), occupied.map(({ venueId }) => venueId)],
  );
  for (const row of rows) overlapsOf.get(row.venueId)?.push(row);

  return [...zonesOf].map(([venueId, zones]) => {
    const total = (some: KnownZone[]): { count: number; people: number } =>
      totalOf(ruleSet, census, some, overlapsOf.get(venueId) ?? []);
    const levels = new Set([
      ...(ruleSet.venues.get(venueId)?.floors.map(({ level }) => level) ?? []),
      ...zones.flatMap(({ floor }) => floor ?? []),
    ]);
    const known = zones.flatMap(({ id }) => census.zones.get(id) ?? []);
    const held = known.filter(({ count }) => count > 0);
    const heardAt = known.reduce((latest, { heard }) => Math.max(latest, heard?.at ?? 0), 0);
    return {
      venueId,
      ...total(zones),
      floors: [...levels]
        .sort((a, b) => a - b)
        .map((level) => ({ level, ...total(zones.filter(({ floor }) => floor === level)) })),
      stale: held.length > 0 && held.every(({ heard }) => heard?.isStale),
      lastHeardAt: heardAt ? new Date(heardAt).toISOString() : null,
    };
  });
}
