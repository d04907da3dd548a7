import type { Fence, LonLat } from '../model/fence';
import { fenceBounds, fenceOutline } from './outline';
import {
  type Bounds,
  type Path,
  type PathCrossing,
  degreesToPath,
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
  /** An ellipse that lies wholly inside a polygon, so that most points need no test of its edges. */
  core: Core | null;
  squareMeters: number;
  /** The diameter of a circle of equal area. */
  widthMeters: number;
}

type Core = [lon: number, lat: number, halfWidth: number, halfHeight: number];

function isInRings(rings: Path[], lon: number, lat: number): boolean {
  return rings.every((ring, index) => locateInRing(ring, lon, lat) !== (index ? 1 : -1));
}

/** The largest ellipse with the centre and proportions of the bounds, less a margin for rounding. */
function coreOf(rings: Path[], [west, south, east, north]: Bounds): Core | null {
  const [lon, lat, stretch] = [(west + east) / 2, (south + north) / 2, (north - south) / (east - west)];
  if (!isInRings(rings, lon, lat)) return null;
  const reach =
    0.999 * rings.reduce((least, ring) => Math.min(least, degreesToPath(ring, lon, lat, stretch)), Infinity);
  return reach > 1e-9 ? [lon, lat, reach / stretch, reach] : null;
}

export function toShape(fence: Fence): Shape {
  if (fence.type === 'circle') {
    const { center, radiusMeters } = fence;
    return {
      bounds: fenceBounds(fence),
      isLine: false,
      circle: { lon: center[0], lat: center[1], radiusMeters },
      paths: [],
      core: null,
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
  const bounds = pathBounds(paths[0] ?? []);
  const core = isLine ? null : coreOf(paths, bounds);
  return { bounds, isLine, circle: null, paths, core, squareMeters, widthMeters };
}

function inFrame({ bounds }: Shape, lon: number): number {
  return longitudeNear(lon, (bounds[0] + bounds[2]) / 2);
}

/** Inside or on the edge. A hole is outside, and a Geoline has no inside. */
export function covers(shape: Shape, lon: number, lat: number): boolean {
  const { circle, core } = shape;
  if (circle) return distanceMeters(circle.lon, circle.lat, lon, lat) <= circle.radiusMeters;
  if (core && ((lon - core[0]) / core[2]) ** 2 + ((lat - core[1]) / core[3]) ** 2 < 1) return true;
  return !shape.isLine && isInRings(shape.paths, inFrame(shape, lon), lat);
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
