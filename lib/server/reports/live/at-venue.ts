import { longitudeNear } from '../../../geo/sphere';
import type { RuleSet } from '../../catalog/rule-sets';
import { invalid } from '../../platform/problem';

/**
 * A condition on `device_positions`, whose own values it adds to `values`. A device is at a venue when it is in one of
 * its zones. One in a corridor is too: within the box around those zones, and in no other venue's.
 */
export function atVenue({ venues, zones }: RuleSet, venueId: string | undefined, values: unknown[]): string {
  if (!venueId) return '';
  if (!venues.has(venueId)) throw invalid('venueId', 'This app has no such venue');
  const own = [...zones.values()].filter((zone) => zone.venueId === venueId);
  const others = [...zones.values()].filter((zone) => zone.venueId && zone.venueId !== venueId);
  const value = (added: unknown): string => `$${values.push(added)}`;
  const inAny = (some: { id: string }[]): string =>
    `device_id in (select device_id from presence where app_id = $1 and zone_id = any(${value(some.map(({ id }) => id))}::bigint[]))`;
  const [first, ...rest] = own.flatMap(({ parts }) => parts.map(({ bounds }) => bounds));
  if (!first) return `and ${inAny(own)}`;
  let [west, south, east, north] = first;
  for (const bounds of rest) {
    const from = longitudeNear(bounds[0], first[0]);
    [west, east] = [Math.min(west, from), Math.max(east, from + bounds[2] - bounds[0])];
    [south, north] = [Math.min(south, bounds[1]), Math.max(north, bounds[3])];
  }
  return `and (${inAny(own)} or (lat between ${value(south)} and ${value(north)}
    and lon - 360 * floor((lon - ${value(west)}) / 360) <= ${value(east)} and not ${inAny(others)}))`;
}
