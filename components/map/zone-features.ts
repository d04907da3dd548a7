import type { Feature, Geometry, Point } from 'geojson';
import { fenceOutline } from '@/lib/geo/outline';
import type { Bounds } from '@/lib/geo/path';
import { RADIANS, wrapLongitude } from '@/lib/geo/sphere';
import type { Fence, LonLat } from '@/lib/model/fence';
import type { Zone } from '@/lib/model/zone';
import { fencesBounds } from './bounds';

export type MapZone = Pick<Zone, 'id' | 'name' | 'fences'> &
  Partial<Pick<Zone, 'color' | 'enabled' | 'venueId' | 'floor' | 'directionNames'>>;

/** Narrower than this on screen, a zone is drawn as a dot. */
const SMALLEST_PIXELS = 10;
const WORLD_PIXELS_AT_ZOOM_0 = 512;

export function fenceGeometry(fence: Fence): Geometry {
  const paths = fenceOutline(fence);
  return fence.type === 'geoline'
    ? { type: 'LineString', coordinates: paths[0] ?? [] }
    : { type: 'Polygon', coordinates: paths };
}

export function pointFeature(coordinates: LonLat, properties: Feature['properties'] = {}): Feature<Point> {
  return { type: 'Feature', properties, geometry: { type: 'Point', coordinates } };
}

function middleOf([west, south, east, north]: Bounds): LonLat {
  return [wrapLongitude((west + east) / 2), (south + north) / 2];
}

/** Where a zone's label goes: the middle of its bounds, or of its largest fence when it has several. */
export function zoneCenter({ fences }: Pick<Zone, 'fences'>): LonLat | null {
  const parts = fences.length > 1 ? fences.map((fence) => fencesBounds([fence])) : [fencesBounds(fences)];
  const size = (bounds: Bounds | null): number =>
    bounds ? (bounds[2] - bounds[0]) * (bounds[3] - bounds[1]) : 0;
  const largest = parts.reduce((best, part) => (size(part) > size(best) ? part : best));
  return largest && middleOf(largest);
}

/** A name goes below its place, so for a line that runs more down the map than across, that is its lower end. */
function underLine(fences: Fence[], center: LonLat): LonLat {
  const [only, other] = fences;
  const bounds = fencesBounds(fences);
  if (only?.type !== 'geoline' || other || !bounds) return center;
  const [west, south, east, north] = bounds;
  const isSteep = north - south > 0.5 * (east - west) * Math.cos(south * RADIANS);
  return isSteep ? only.points.reduce((lowest, point) => (point[1] < lowest[1] ? point : lowest)) : center;
}

export interface PlacedZone {
  zone: MapZone;
  bounds: Bounds;
  /** The zoom from which the zone's shape is large enough to see. */
  shapeZoom: number;
  point: Feature;
  shapes?: Feature[];
}

const placed = new WeakMap<MapZone, PlacedZone>();

export function placeZone(zone: MapZone): PlacedZone[] {
  const known = placed.get(zone);
  if (known) return [known];
  const [bounds, center] = [fencesBounds(zone.fences), zoneCenter(zone)];
  if (!bounds || !center) return [];
  const degrees = Math.max(bounds[2] - bounds[0], (bounds[3] - bounds[1]) / Math.cos(center[1] * RADIANS));
  const shapeZoom = Math.min(
    22,
    Math.ceil(Math.log2((360 * SMALLEST_PIXELS) / (WORLD_PIXELS_AT_ZOOM_0 * degrees))),
  );
  const { id, name, color, enabled = true } = zone;
  const isLine = zone.fences.every(({ type }) => type === 'geoline');
  const point = pointFeature(isLine ? underLine(zone.fences, center) : center, {
    id,
    name,
    enabled,
    degrees,
    shapeZoom,
    isLine,
    ...(color && { color }),
  });
  placed.set(zone, { zone, bounds, shapeZoom, point });
  return placeZone(zone);
}

export function shapesOf(entry: PlacedZone): Feature[] {
  const { properties } = entry.point;
  entry.shapes ??= entry.zone.fences.map((fence) => ({
    type: 'Feature',
    properties,
    geometry: fenceGeometry(fence),
  }));
  return entry.shapes;
}
