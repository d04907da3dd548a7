import type { Geometry } from 'geojson';
import { fenceProblem } from '../../geo/fence-problem';
import { nestRings } from '../../geo/nest-rings';
import { fenceOutline } from '../../geo/outline';
import { wrapLongitude } from '../../geo/sphere';
import { type Fence, type FenceOf, type LonLat, fenceSchema } from '../../model/fence';
import { LIMITS } from '../../model/limits';
import { checkPosition } from '../cells/coordinates';
import { RowError, quoted } from '../file-error';
import { isRecord } from '../files/geojson';
import { checked } from '../findings';
import { mendPolygon } from './mend';

export interface FenceContext {
  /** The radius for the feature's next point. */
  nextRadius(): number;
  /** Each fence's type, which an export of ours gives so that a rectangle comes back as one. */
  types: string[];
  swap: boolean;
  note(text: string): void;
}

function listOf(value: unknown): unknown[] {
  if (!Array.isArray(value))
    throw new RowError('The coordinates are missing or are not nested as their type needs');
  return value;
}

function toNumber(value: unknown): number {
  const number = typeof value === 'string' && value.trim() ? Number(value) : value;
  if (typeof number === 'number' && Number.isFinite(number)) return number;
  throw new RowError('A coordinate is missing or is not a number');
}

function position(value: unknown, context: FenceContext): LonLat {
  const [first, second] = listOf(value);
  const [x, y] = [toNumber(first), toNumber(second)];
  const [lon, lat] = context.swap ? [y, x] : [x, y];
  // Maps centred on the Pacific count longitude on past 180.
  const wraps = Math.abs(lon) > 180.001 && Math.abs(lon) <= 360 && Math.abs(lat) <= 90;
  if (wraps) context.note('Longitudes past ±180° were brought round into range');
  return checkPosition(wraps ? wrapLongitude(lon) : lon, lat, () =>
    context.note('Coordinates a rounding error past ±180° or ±90° were moved onto it'),
  );
}

function path(value: unknown, context: FenceContext): LonLat[] {
  const points = listOf(value).map((point) => position(point, context));
  if (context.types.length > 0) return points;
  return points.filter(([lon, lat], at) => lon !== points[at - 1]?.[0] || lat !== points[at - 1]?.[1]);
}

function hasCorners(ring: LonLat[]): boolean {
  const corners = new Set<string>();
  return ring.some((point) => corners.add(String(point)).size >= 3);
}

/** Nesting says which rings are holes, since some tools list islands as holes, or a hole first. */
function polygons(value: unknown, context: FenceContext): Fence[] {
  const [first = [], ...others] = listOf(value).map((ring) => path(ring, context));
  const rings = [first, ...others.filter(hasCorners)];
  if (rings.length <= others.length) context.note('A hole with no area was left out');
  if (rings.length === 1 || first.length < 3 || context.types.length > 0) return [{ type: 'polygon', rings }];
  const nested = nestRings(fenceOutline({ type: 'polygon', rings }));
  if (nested.length > 1)
    context.note('A ring that was listed as a hole but is an island became a polygon of its own');
  else if (nested[0]?.[0] !== 0) context.note('A hole that was listed before its outline was put after it');
  return nested.map((indexes) => ({ type: 'polygon', rings: indexes.map((index) => rings[index] ?? []) }));
}

/** Simplifying a map collapses its smallest islands. */
function withoutSpecks(fences: Fence[], context: FenceContext): Fence[] {
  const kept = fences.filter((fence) => fence.type !== 'polygon' || hasCorners(fence.rings[0] ?? []));
  if (kept.length === 0) return fences;
  if (kept.length < fences.length) context.note('A part with no area was left out');
  return kept;
}

function uncheckedFences(geometry: unknown, context: FenceContext, depth = 0): Fence[] {
  if (!isRecord(geometry) || typeof geometry.type !== 'string')
    throw new RowError('The geometry has no type');
  const type = geometry.type.toLowerCase();
  if (type === 'geometrycollection' && depth < LIMITS.nestingDepth) {
    return listOf(geometry.geometries).flatMap((part) => uncheckedFences(part, context, depth + 1));
  }
  const parts = type.startsWith('multi') ? listOf(geometry.coordinates) : [geometry.coordinates];
  const fences = parts.flatMap((part): Fence | Fence[] => {
    switch (type.replace(/^multi/, '')) {
      case 'point':
        return { type: 'circle', center: position(part, context), radiusMeters: context.nextRadius() };
      case 'linestring':
        return { type: 'geoline', points: path(part, context) };
      case 'polygon':
        return polygons(part, context);
      default:
        throw new RowError(`The geometry type ${quoted(String(geometry.type))} cannot be used here`);
    }
  });
  return type === 'multipolygon' ? withoutSpecks(fences, context) : fences;
}

function corners({ southWest, northEast }: FenceOf<'rectangle'>): LonLat[] {
  return [southWest, [northEast[0], southWest[1]], northEast, [southWest[0], northEast[1]], southWest];
}

/** One that has been reshaped in another tool stays a polygon. */
function asRectangle(fence: Fence): Fence {
  const [southWest, , northEast] = fence.type === 'polygon' ? (fence.rings[0] ?? []) : [];
  if (fence.type !== 'polygon' || !southWest || !northEast) return fence;
  const rectangle = { type: 'rectangle', southWest, northEast } as const;
  return String(corners(rectangle)) === String(fence.rings) ? rectangle : fence;
}

function usable(unchecked: Fence, context: FenceContext): Fence {
  const fence = checked(fenceSchema, unchecked);
  const problem = fenceProblem(fence);
  if (!problem) return fence;
  const mended = fence.type === 'polygon' && problem.at ? mendPolygon(fence) : null;
  if (!mended) throw new RowError(problem.reason);
  context.note('An outline that crossed itself slightly was mended');
  return mended;
}

/** Points become circles, lines Geolines, and polygons polygons. Throws a RowError if any part is unusable. */
export function geometryToFences(geometry: unknown, context: FenceContext): Fence[] {
  return uncheckedFences(geometry, context).map((fence, index) =>
    usable(context.types[index] === 'rectangle' ? asRectangle(fence) : fence, context),
  );
}

export function fenceToGeometry(fence: Fence): Geometry {
  switch (fence.type) {
    case 'circle':
      return { type: 'Point', coordinates: fence.center };
    case 'rectangle':
      return { type: 'Polygon', coordinates: [corners(fence)] };
    case 'polygon':
      return { type: 'Polygon', coordinates: fence.rings };
    case 'geoline':
      return { type: 'LineString', coordinates: fence.points };
  }
}
