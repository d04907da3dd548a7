import type { Feature } from 'geojson';
import { RowError } from '@/lib/formats/file-error';
import { geometryToFences } from '@/lib/formats/zones/fences';
import type { Fence } from '@/lib/model/fence';

/** An area of a GeoJSON plan that could be a zone. */
export interface Room {
  /** Empty when the plan gives none. */
  name: string;
  venueId: string;
  floor: number;
  geometry: Feature['geometry'];
}

const OUTDOOR_TAGS = ['natural', 'landuse', 'highway'];

function nameOf(properties: Record<string, unknown>): string {
  const names = ['name', 'ref', 'title', 'label'].flatMap((wanted) =>
    Object.entries(properties).flatMap(([key, value]) => (key.toLowerCase() === wanted ? [value] : [])),
  );
  const name = names.find(
    (value) => (typeof value === 'string' && value.trim()) || typeof value === 'number',
  );
  return String(name ?? '')
    .trim()
    .slice(0, 200);
}

/** Grounds and a floor's own outline are left out, since they lie under everything else. */
export function roomsOf(features: Feature[], venueId: string, floor: number): Room[] {
  return features.flatMap(({ geometry, properties }) => {
    const tags = properties ?? {};
    const isBackdrop = tags.indoor === 'level' || (!tags.indoor && OUTDOOR_TAGS.some((tag) => tag in tags));
    return geometry.type.endsWith('Polygon') && !isBackdrop
      ? { name: nameOf(tags), venueId, floor, geometry }
      : [];
  });
}

/** The room's whole outline as the plan's file has it, or why it cannot be a fence. */
export function fencesOf({ geometry }: Room): Fence[] | string {
  try {
    return geometryToFences(geometry, { nextRadius: () => 0, types: [], swap: false, note() {} });
  } catch (error) {
    if (error instanceof RowError) return error.message;
    throw error;
  }
}
