import type { Fence, FenceOf, LonLat } from '../model/fence';
import { type Bounds, pathBounds, unwrap } from './path';
import { METERS_PER_DEGREE, RADIANS, destination, wrapLongitude } from './sphere';

export function circleRing(center: LonLat, radiusMeters: number, corners = 64): LonLat[] {
  return Array.from({ length: corners + 1 }, (_, index) =>
    destination(center, radiusMeters, (-360 * (index % corners)) / corners),
  );
}

function rectangleRing({
  southWest: [west, south],
  northEast: [east, north],
}: FenceOf<'rectangle'>): LonLat[] {
  const farEast = east < west ? east + 360 : east;
  return [
    [west, south],
    [farEast, south],
    [farEast, north],
    [west, north],
    [west, south],
  ];
}

/** A ring that circles the globe does not meet itself once unwrapped: close it over the nearer pole. */
function closeOverPole(ring: LonLat[]): LonLat[] {
  const [first, last] = [ring[0], ring.at(-1)];
  if (!first || !last || Math.abs(first[0] - last[0]) < 180) return ring;
  const pole = ring.reduce((sum, [, lat]) => sum + lat, 0) < 0 ? -90 : 90;
  return [...ring, [last[0], pole], [first[0], pole], first];
}

function polygonRings([outer = [], ...holes]: LonLat[][]): LonLat[][] {
  const outline = closeOverPole(unwrap(outer));
  if (holes.length === 0) return [outline];
  const [west, , east] = pathBounds(outline.flat());
  return [outline, ...holes.map((hole) => closeOverPole(unwrap(hole, (west + east) / 2)))];
}

/** A fence's rings, or a Geoline's one line, with continuous longitudes: ready to draw or to measure. */
export function fenceOutline(fence: Fence): LonLat[][] {
  switch (fence.type) {
    case 'circle':
      return [circleRing(fence.center, fence.radiusMeters)];
    case 'rectangle':
      return [rectangleRing(fence)];
    case 'polygon':
      return polygonRings(fence.rings);
    case 'geoline':
      return [unwrap(fence.points)];
  }
}

/** Bounds that hold every point within `meters` of the given one. */
export function boundsAround(lon: number, lat: number, meters: number): Bounds {
  // The margin keeps a point exactly on the edge inside, whatever the rounding.
  const degrees = (meters / METERS_PER_DEGREE) * (1 + 1e-9);
  const holdsPole = Math.abs(lat) + degrees >= 90;
  const halfWidth = holdsPole
    ? 180
    : Math.asin(Math.sin(degrees * RADIANS) / Math.cos(lat * RADIANS)) / RADIANS;
  return [lon - halfWidth, Math.max(-90, lat - degrees), lon + halfWidth, Math.min(90, lat + degrees)];
}

export function fenceBounds(fence: Fence): Bounds {
  if (fence.type === 'circle') return boundsAround(...fence.center, fence.radiusMeters);
  return pathBounds(fenceOutline(fence)[0]?.flat() ?? []);
}

/** The middle of a fence's bounds. */
export function fenceCenter(fence: Fence): LonLat {
  if (fence.type === 'circle') return fence.center;
  const [west, south, east, north] = fenceBounds(fence);
  return [wrapLongitude((west + east) / 2), (south + north) / 2];
}
