import { pathBounds } from '../geo/path';
import type { PlanFile } from '../model/import';
import { LIMITS } from '../model/limits';
import { checkPosition } from './cells/coordinates';
import { MOST_LEVELS, parseLevels } from './cells/levels';
import { FileError, RowError } from './file-error';
import { decodeText } from './files/decode';
import { isRecord, parseJson, readGeoJson } from './files/geojson';
import { imageTypeOf } from './files/image';
import type { Feature } from './sheet';

export type PlanContent = Omit<PlanFile, 'id' | 'bytes'> & { content: Uint8Array };

const NOT_A_PLAN =
  'A plan must be a PNG, JPEG or WebP image, or GeoJSON. Export a PDF or SVG drawing as PNG first.';

/** Empty for a feature that names none. */
function levelsOf({ properties }: Feature): number[] {
  return parseLevels(String(properties.get('level') ?? ''));
}

function addPositions(value: unknown, path: number[], depth = 0): void {
  if (depth > LIMITS.nestingDepth) throw new RowError('The geometry is nested too deeply');
  if (isRecord(value)) return addPositions(value.geometries ?? value.coordinates, path, depth + 1);
  if (!Array.isArray(value)) throw new RowError('A coordinate is missing or is not a number');
  const [lon, lat] = value as unknown[];
  if (typeof lon === 'number' && typeof lat === 'number') path.push(...checkPosition(lon, lat));
  else for (const part of value) addPositions(part, path, depth + 1);
}

function encode(features: Feature[]): Uint8Array {
  const items = features.map(({ properties, geometry }) => ({
    type: 'Feature',
    properties: Object.fromEntries(properties),
    geometry,
  }));
  return new TextEncoder().encode(JSON.stringify({ type: 'FeatureCollection', features: items }));
}

function readDrawing(text: string): PlanContent {
  const path: number[] = [];
  const features = readGeoJson(parseJson(text)).filter(({ geometry }, index) => {
    try {
      if (geometry) addPositions(geometry, path);
      return geometry;
    } catch (error) {
      throw error instanceof RowError ? new FileError(`Feature ${index + 1}: ${error.message}.`) : error;
    }
  });
  if (path.length === 0) throw new FileError('The plan has no shapes in it.');
  return {
    type: 'geojson',
    contentType: 'application/geo+json',
    content: encode(features),
    levels: [...new Set(features.flatMap(levelsOf))].sort((a, b) => a - b).slice(0, MOST_LEVELS),
    bounds: pathBounds(path),
  };
}

/** Checks an uploaded floor plan. GeoJSON comes back as one FeatureCollection in UTF-8. */
export function readPlan(bytes: Uint8Array): PlanContent {
  const start = String.fromCharCode(...bytes.subarray(0, 12));
  const contentType = imageTypeOf(bytes);
  if (contentType) return { type: 'image', contentType, content: bytes, levels: [], bounds: null };
  if (!/^[\0\s\xef\xbb\xbf\xfe\xff]*([{[]|$)/.test(start)) throw new FileError(NOT_A_PLAN);
  return readDrawing(decodeText(bytes).text);
}

/** The features of a stored GeoJSON plan that show on one floor. */
export function planAtLevel(content: Uint8Array, level: number): Uint8Array {
  const shows = (levels: number[]): boolean => levels.length === 0 || levels.includes(level);
  const features = readGeoJson(parseJson(new TextDecoder().decode(content)));
  return encode(features.filter((feature) => shows(levelsOf(feature))));
}
