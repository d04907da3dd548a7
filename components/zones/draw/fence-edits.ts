import { fromUnit, units } from '@/lib/client/units';
import { distanceMeters, longitudeNear } from '@/lib/geo/sphere';
import type { Fence, FenceOf, LonLat } from '@/lib/model/fence';
import { type Pixels, shifted } from '../../map/screen';

export type PathFence = FenceOf<'polygon' | 'geoline'>;

export function circleThrough(center: LonLat, edge: LonLat): FenceOf<'circle'> {
  // A hand on a mouse means whole metres or feet, except indoors.
  const { size } = units().short;
  const amount = distanceMeters(...center, ...edge) / size;
  const meters = fromUnit(Number(amount.toFixed(amount < 20 ? 1 : 0)), size);
  return { type: 'circle', center, radiusMeters: Math.max(0.1, meters) };
}

export function rectangleBetween(a: LonLat, b: LonLat): FenceOf<'rectangle'> {
  const [west, east] = longitudeNear(b[0], a[0]) < a[0] ? [b[0], a[0]] : [a[0], b[0]];
  return {
    type: 'rectangle',
    southWest: [west, Math.min(a[1], b[1])],
    northEast: [east, Math.max(a[1], b[1])],
  };
}

/** Anticlockwise from the south-west. */
export function rectangleCorners({ southWest, northEast }: FenceOf<'rectangle'>): LonLat[] {
  return [southWest, [northEast[0], southWest[1]], northEast, [southWest[0], northEast[1]]];
}

/** A polygon's rings without their closing points, or a Geoline's one path. */
export function pathsOf(fence: PathFence): LonLat[][] {
  return fence.type === 'geoline' ? [fence.points] : fence.rings.map((ring) => ring.slice(0, -1));
}

export function fromPaths(type: PathFence['type'], paths: LonLat[][]): PathFence {
  return type === 'geoline'
    ? { type, points: paths.flat() }
    : { type, rings: paths.map((path) => [...path, ...path.slice(0, 1)]) };
}

export function moveFence(fence: Fence, by: Pixels, zoom: number): Fence {
  const move = (point: LonLat): LonLat => shifted(point, by, zoom);
  if (fence.type === 'circle') return { ...fence, center: move(fence.center) };
  if (fence.type === 'rectangle')
    return { ...fence, southWest: move(fence.southWest), northEast: move(fence.northEast) };
  return fromPaths(
    fence.type,
    pathsOf(fence).map((path) => path.map(move)),
  );
}

/** Adds a hole. A rectangle becomes a polygon to take one; other shapes cannot. */
export function cutHole(fence: Fence, hole: LonLat[]): Fence | null {
  if (fence.type === 'rectangle') return fromPaths('polygon', [rectangleCorners(fence), hole]);
  return fence.type === 'polygon' ? fromPaths('polygon', [...pathsOf(fence), hole]) : null;
}

/** Null when too few corners would be left. A hole with too few is filled in instead. */
export function removeVertex(fence: PathFence, path: number, index: number): Fence | null {
  const paths = pathsOf(fence);
  const rest = paths[path]?.toSpliced(index, 1) ?? [];
  if (rest.length >= (fence.type === 'geoline' ? 2 : 3)) return fromPaths(fence.type, paths.with(path, rest));
  return path > 0 ? fromPaths(fence.type, paths.toSpliced(path, 1)) : null;
}

/** A shape of a handy size in the middle of the map, for someone who would rather type than draw. */
export function starterFence(type: Fence['type'], center: LonLat, zoom: number): Fence {
  const at = (x: number, y: number): LonLat => shifted(center, [x, y], Math.max(zoom, 12));
  if (type === 'circle') return circleThrough(center, at(80, 0));
  if (type === 'rectangle') return rectangleBetween(at(-90, -60), at(90, 60));
  return fromPaths(type, [
    type === 'geoline' ? [at(-90, 0), at(90, 0)] : [at(-80, -60), at(80, -60), at(0, 80)],
  ]);
}
