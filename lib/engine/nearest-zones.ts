import { boundsAround } from '../geo/outline';
import { metersOutside } from '../geo/shape';
import { distanceMeters, longitudeNear, wrapLongitude } from '../geo/sphere';
import type { LonLat } from '../model/fence';
import type { RuleZone } from './rule-zone';
import { type Rules, compareIds } from './rules';

export const NEARBY_METERS = 50_000;

/** The zones that have a fence within the distance, nearest first. */
export function zonesNear(
  rules: Rules,
  [lon, lat]: LonLat,
  withinMeters = NEARBY_METERS,
): { zone: RuleZone; meters: number }[] {
  const bounds = boundsAround(lon, lat, withinMeters);
  const nearest = new Map<RuleZone, number>();
  for (const { zone, shape } of [
    ...rules.areas.search(...bounds),
    ...(rules.tripwires?.search(...bounds) ?? []),
  ]) {
    const meters = metersOutside(shape, lon, lat);
    if (meters <= (nearest.get(zone) ?? withinMeters)) nearest.set(zone, meters);
  }
  return [...nearest]
    .map(([zone, meters]) => ({ zone, meters }))
    .sort((a, b) => a.meters - b.meters || compareIds(a.zone.id, b.zone.id));
}

export interface ZoneCircle {
  zoneId: string;
  name: string;
  center: LonLat;
  radiusMeters: number;
}

/** A circle that holds all of a zone's fences. */
function circleAround({ id, name, parts }: RuleZone): ZoneCircle {
  const reference = parts[0]?.bounds[0] ?? 0;
  const middleOf = (values: number[]): number => (Math.min(...values) + Math.max(...values)) / 2;
  const only = parts.length === 1 ? parts[0]?.shape.circle : null;
  const lons = parts.flatMap(({ bounds: [west, , east] }) => {
    const shift = longitudeNear(west, reference) - west;
    return [west + shift, east + shift];
  });
  const center: LonLat = only
    ? [only.lon, only.lat]
    : [wrapLongitude(middleOf(lons)), middleOf(parts.flatMap(({ bounds }) => [bounds[1], bounds[3]]))];
  let radiusMeters = 0;
  const reach = (lon = 0, lat = 0, beyond = 0): void => {
    radiusMeters = Math.max(radiusMeters, distanceMeters(...center, lon, lat) + beyond);
  };
  for (const { shape } of parts) {
    const [outer = []] = shape.paths;
    if (shape.circle) reach(shape.circle.lon, shape.circle.lat, shape.circle.radiusMeters);
    for (let at = 0; at < outer.length; at += 2) reach(outer[at], outer[at + 1]);
  }
  return { zoneId: id, name, center, radiusMeters };
}

/** For a phone's own monitoring, which knows only circles and only a few of them. */
export function nearestCircles(rules: Rules, position: LonLat, count: number): ZoneCircle[] {
  return zonesNear(rules, position)
    .slice(0, count)
    .map(({ zone }) => circleAround(zone));
}
