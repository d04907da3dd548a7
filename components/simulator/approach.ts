import { covers, toShape } from '@/lib/geo/shape';
import { RADIANS, destination, distanceMeters, longitudeNear, wrapLongitude } from '@/lib/geo/sphere';
import type { Fence, LonLat } from '@/lib/model/fence';
import { type Gait, type Step, travel } from './journey';

type Leg = [from: LonLat, to: LonLat];

/** Well beyond what GPS is out by. */
const CLEAR_METERS = 60;
const PROBES = 200;

/** Over the middle of its first stretch, from left to right. */
function across([a, b]: LonLat[]): Leg | null {
  if (!a || !b) return null;
  const east = longitudeNear(b[0], a[0]) - a[0];
  const middle: LonLat = [wrapLongitude(a[0] + east / 2), (a[1] + b[1]) / 2];
  const bearing = Math.atan2(east * Math.cos(middle[1] * RADIANS), b[1] - a[1]) / RADIANS;
  return [destination(middle, CLEAR_METERS, bearing - 90), destination(middle, CLEAR_METERS, bearing + 90)];
}

/** From the west. The middle of a shape can be a hole or a bay, so this looks for where it begins. */
function into(fence: Fence): Leg | null {
  const shape = toShape(fence);
  const [west, south, east, north] = shape.bounds;
  const probes = Array.from({ length: PROBES + 2 }, (_, index): LonLat => [
    wrapLongitude(west + ((east - west) * (index - 0.5)) / PROBES),
    (south + north) / 2,
  ]);
  const first = probes.findIndex((at) => covers(shape, ...at));
  const beyond = probes.findIndex((at, index) => index > first && !covers(shape, ...at));
  const [outside, edge] = [probes[first - 1], probes[first]];
  if (!outside || !edge) return null;
  const firstHalf = probes.slice(first, Math.ceil((first + beyond) / 2));
  const to = firstHalf.findLast((at) => distanceMeters(...edge, ...at) <= 2 * CLEAR_METERS) ?? edge;
  return [destination(outside, CLEAR_METERS, 270), to];
}

/** A new journey that starts outside the first of the fences and ends inside it, or past it for a Geoline. */
export function approach([fence]: Fence[], gait: Gait): Step[] {
  const leg = fence && (fence.type === 'geoline' ? across(fence.points) : into(fence));
  return leg?.reduce<Step[]>((steps, to) => travel(steps, to, gait), []) ?? [];
}
