import { FileError, checkFeatureCount, quoted } from '../file-error';
import type { Feature } from '../sheet';

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** `doubts` about the text's encoding go into a refusal, since the wrong one can break JSON. */
export function parseJson(source: string, doubts: string[] = []): unknown {
  const text = source.replace(/^\s*\/\/.*/, '');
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
      throw new FileError([`The JSON is damaged or cut short${where} (${message}).`, ...doubts].join(' '));
    }
  }
}

/** What the `crs` of a GeoJSON or TopoJSON object names. Files from before 2016, and from PostGIS, have one. */
export function systemOf(object: unknown): string | undefined {
  const crs = isRecord(object) ? object.crs : null;
  const given = isRecord(crs) && isRecord(crs.properties) ? crs.properties : crs;
  const name = isRecord(given) ? (given.name ?? given.code ?? given.urn ?? given.href ?? given.wkid) : given;
  return name && ['string', 'number'].includes(typeof name) ? String(name) : undefined;
}

/** NAD83, ETRS89, GDA94 and GDA2020 are degrees too, within a couple of metres of WGS 84. */
export function isWgs84(system: string): boolean {
  return /CRS:?8[34]h?$|^[^[]*WGS ?84$|\b(4326|4979|4269|4258|4283|7844)$/i.test(system);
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
function geoJsonItems(root: unknown): unknown[] {
  if (Array.isArray(root)) return root;
  if (!isRecord(root) || typeof root.type !== 'string' || root.type === 'Topology') {
    throw new FileError('The JSON is not GeoJSON: expected a FeatureCollection, a Feature or a geometry.');
  }
  if (root.type.toLowerCase() !== 'featurecollection') return [root];
  if (!Array.isArray(root.features)) throw new FileError('The FeatureCollection has no list of "features".');
  return root.features;
}

/** In whatever coordinate system each declares. */
export function geoJsonFeatures(root: unknown): Feature[] {
  const items = geoJsonItems(root);
  checkFeatureCount(items.length, 'features');
  return items.map((item) => {
    const feature = toFeature(item);
    const system =
      systemOf(feature.geometry) ??
      systemOf(isRecord(item) && item.type === 'Feature' && item) ??
      systemOf(root);
    return system && !isWgs84(system) ? { ...feature, system } : feature;
  });
}

/** For a caller that converts no projection. */
export function readGeoJson(root: unknown): Feature[] {
  const features = geoJsonFeatures(root);
  const system = features.find((feature) => feature.system)?.system;
  if (!system) return features;
  throw new FileError(
    `The file's coordinate system is ${quoted(system)}, which is projected or uses another datum. Export it as WGS 84 (EPSG:4326).`,
  );
}
