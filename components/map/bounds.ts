import type { Feature, Geometry } from 'geojson';
import { fenceBounds } from '@/lib/geo/outline';
import type { Bounds } from '@/lib/geo/path';
import { longitudeNear } from '@/lib/geo/sphere';
import type { Fence, LonLat } from '@/lib/model/fence';

function extend(a: Bounds, b: Bounds): Bounds {
  return [Math.min(a[0], b[0]), Math.min(a[1], b[1]), Math.max(a[2], b[2]), Math.max(a[3], b[3])];
}

/** Bounds around them all, running over 180° when that is the shorter way. */
export function unionBounds(list: readonly (Bounds | null)[]): Bounds | null {
  const all = list.filter((bounds) => bounds !== null);
  if (all.length === 0) return null;
  const plain = all.reduce(extend);
  if (plain[2] - plain[0] < 180) return plain;
  const over = all
    .map(([w, s, e, n]): Bounds => (w < 0 ? [w + 360, s, e + 360, n] : [w, s, e, n]))
    .reduce(extend);
  return over[2] - over[0] < 180 ? over : plain;
}

export function pointsBounds(points: readonly LonLat[]): Bounds | null {
  return unionBounds(points.map(([lon, lat]) => [lon, lat, lon, lat]));
}

function pointsOf(geometry: Geometry | null): LonLat[] {
  if (!geometry) return [];
  if (geometry.type === 'GeometryCollection') return geometry.geometries.flatMap(pointsOf);
  const descend = (part: unknown[]): LonLat[] =>
    Array.isArray(part[0]) ? (part as unknown[][]).flatMap(descend) : [part as LonLat];
  return descend(geometry.coordinates).filter((point) => point.length > 1);
}

export function featuresBounds(features: readonly Feature[]): Bounds | null {
  return pointsBounds(features.flatMap(({ geometry }) => pointsOf(geometry)));
}

/** As `fenceBounds`, without copying the vertices of the many polygons that are nowhere near 180°. */
function quickBounds(fence: Fence): Bounds {
  if (fence.type !== 'polygon') return fenceBounds(fence);
  let [west, south, east, north] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const point of fence.rings[0] ?? []) {
    west = Math.min(west, point[0]);
    east = Math.max(east, point[0]);
    south = Math.min(south, point[1]);
    north = Math.max(north, point[1]);
  }
  return east - west < 180 ? [west, south, east, north] : fenceBounds(fence);
}

const known = new WeakMap<readonly Fence[], Bounds | null>();

export function fencesBounds(fences: readonly Fence[]): Bounds | null {
  if (!known.has(fences)) known.set(fences, unionBounds(fences.map(quickBounds)));
  return known.get(fences) ?? null;
}

export function zonesBounds(zones: readonly { fences: Fence[] }[] = []): Bounds | null {
  return unionBounds(zones.map((zone) => fencesBounds(zone.fences)));
}

export function overlaps([west, south, east, north]: Bounds, view: Bounds): boolean {
  const middle = (west + east) / 2;
  const shift = longitudeNear(middle, (view[0] + view[2]) / 2) - middle;
  return west + shift <= view[2] && east + shift >= view[0] && south <= view[3] && north >= view[1];
}
