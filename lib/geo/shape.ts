import type { Fence, LonLat } from '../model/fence';
import { fenceBounds, fenceOutline } from './outline';
import {
  type Bounds,
  type Path,
  type PathCrossing,
  locateInRing,
  metersToPath,
  pathBounds,
  pathCrossings,
  ringSquareMeters,
} from './path';
import { distanceMeters, longitudeNear } from './sphere';

/** A fence made ready for many point tests. */
export interface Shape {
  bounds: Bounds;
  isLine: boolean;
  circle: { lon: number; lat: number; radiusMeters: number } | null;
  /** The outer ring and then the holes, or a Geoline's line. Empty for a circle. */
  paths: Path[];
  squareMeters: number;
  /** The diameter of a circle of equal area. */
  widthMeters: number;
}

export function toShape(fence: Fence): Shape {
  if (fence.type === 'circle') {
    const { center, radiusMeters } = fence;
    return {
      bounds: fenceBounds(fence),
      isLine: false,
      circle: { lon: center[0], lat: center[1], radiusMeters },
      paths: [],
      squareMeters: Math.PI * radiusMeters ** 2,
      widthMeters: 2 * radiusMeters,
    };
  }
  const isLine = fence.type === 'geoline';
  // Float64Array.from then Array.from yields an array of unboxed doubles, which `flat` alone does not.
  const paths = fenceOutline(fence).map((points) => Array.from(Float64Array.from(points.flat())));
  const [outer = 0, ...holes] = isLine ? [] : paths.map(ringSquareMeters);
  const squareMeters = Math.max(0, outer - holes.reduce((sum, hole) => sum + hole, 0));
  const widthMeters = 2 * Math.sqrt(squareMeters / Math.PI);
  return { bounds: pathBounds(paths[0] ?? []), isLine, circle: null, paths, squareMeters, widthMeters };
}

function inFrame({ bounds }: Shape, lon: number): number {
  return longitudeNear(lon, (bounds[0] + bounds[2]) / 2);
}

/** Inside or on the edge. A hole is outside, and a Geoline has no inside. */
export function covers(shape: Shape, lon: number, lat: number): boolean {
  const { circle } = shape;
  if (circle) return distanceMeters(circle.lon, circle.lat, lon, lat) <= circle.radiusMeters;
  const x = inFrame(shape, lon);
  return !shape.isLine && shape.paths.every((ring, index) => locateInRing(ring, x, lat) !== (index ? 1 : -1));
}

/** How far the point is from the shape; 0 when it is covered. */
export function metersOutside(shape: Shape, lon: number, lat: number): number {
  const { circle } = shape;
  if (circle) return Math.max(0, distanceMeters(circle.lon, circle.lat, lon, lat) - circle.radiusMeters);
  if (covers(shape, lon, lat)) return 0;
  const x = inFrame(shape, lon);
  return shape.paths.reduce((nearest, path) => Math.min(nearest, metersToPath(path, x, lat)), Infinity);
}

/** Where the step passes through the shape's line or rings. */
export function stepCrossings(shape: Shape, from: LonLat, to: LonLat): PathCrossing[] {
  const start: LonLat = [inFrame(shape, from[0]), from[1]];
  const end: LonLat = [longitudeNear(to[0], start[0]), to[1]];
  return shape.paths.flatMap((path) => pathCrossings(path, start, end));
}

/** Whether a step whose ends are both outside an area goes through it. */
export function stepPassesThrough(shape: Shape, from: LonLat, to: LonLat): boolean {
  const { circle } = shape;
  if (!circle) return stepCrossings(shape, from, to).length > 0;
  const startLon = inFrame(shape, from[0]);
  const step = [startLon, from[1], longitudeNear(to[0], startLon), to[1]];
  return metersToPath(step, circle.lon, circle.lat) <= circle.radiusMeters;
}

/** Points on the shape's edge that reach its furthest: a polygon's corners, or a circle's four sides. */
export function edgePoints({
  circle,
  bounds: [west, south, east, north],
  paths: [outer = []],
}: Shape): LonLat[] {
  if (!circle) return outer.flatMap((lon, at): LonLat[] => (at % 2 ? [] : [[lon, outer[at + 1] as number]]));
  const { lon, lat } = circle;
  return [
    [west, lat],
    [east, lat],
    [lon, south],
    [lon, north],
  ];
}
