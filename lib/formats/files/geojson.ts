import { FileError, checkFeatureCount, quoted } from '../file-error';
import type { Feature } from '../sheet';

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    try {
      // GIS tools also write one feature a line.
      const lines = text.replaceAll('\x1e', '').split('\n');
      return lines.filter((line) => line.trim()).map((line): unknown => JSON.parse(line));
    } catch {
      const { message } = error as Error;
      const position = /position (\d+)/.exec(message)?.[1];
      const where = position ? ` at line ${text.slice(0, Number(position)).split('\n').length}` : '';
      throw new FileError(`The JSON is damaged or cut short${where} (${message}).`);
    }
  }
}

function checkSystem(crs: unknown): void {
  const name =
    isRecord(crs) && isRecord(crs.properties) ? (crs.properties.name ?? crs.properties.code) : null;
  // NAD83, ETRS89, GDA94 and GDA2020 are degrees too, within a couple of metres of WGS 84.
  if (!name || /CRS:?84|WGS ?84$|\b(4326|4979|4269|4258|4283|7844)$/i.test(String(name))) return;
  throw new FileError(
    `The file's coordinate system is ${quoted(String(name))}, which is projected or uses another datum. Export it as WGS 84 (EPSG:4326).`,
  );
}

function toFeature(item: unknown): Feature {
  if (!isRecord(item)) return { properties: new Map(), problem: 'This is not a GeoJSON feature' };
  if (typeof item.type === 'string' && /point|line|polygon|geometry/i.test(item.type)) {
    return { properties: new Map(), geometry: item };
  }
  // A plain list of records, such as an API gives, reads like a table.
  if (item.type !== 'Feature' && !('properties' in item)) {
    return { properties: new Map(Object.entries(item)), geometry: item.geometry };
  }
  const properties = new Map(Object.entries(isRecord(item.properties) ? item.properties : {}));
  if (item.id != null && !properties.has('id')) properties.set('id', item.id);
  return { properties, geometry: item.geometry ?? null };
}

/** The features of a collection, a list, a single feature or a bare geometry, as they are in the file. */
function geoJsonItems(text: string): unknown[] {
  const root = parseJson(text);
  if (Array.isArray(root)) {
    checkFeatureCount(root.length, 'features');
    return root;
  }
  if (!isRecord(root) || typeof root.type !== 'string' || root.type === 'Topology') {
    throw new FileError('The JSON is not GeoJSON: expected a FeatureCollection, a Feature or a geometry.');
  }
  checkSystem(root.crs);
  if (root.type.toLowerCase() !== 'featurecollection') return [root];
  if (!Array.isArray(root.features)) throw new FileError('The FeatureCollection has no list of "features".');
  checkFeatureCount(root.features.length, 'features');
  return root.features;
}

export function readGeoJson(text: string): Feature[] {
  return geoJsonItems(text).map(toFeature);
}
