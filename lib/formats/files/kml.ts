import { FileError, checkFeatureCount } from '../file-error';
import type { Feature } from '../sheet';
import { type XmlElement, attribute, childText, countTags, findAll, parseXml } from './xml';

/** What is not a number stays as NaN, so that the placemark is rejected instead of losing a vertex. */
function numbers(parts: string[]): number[] {
  return parts.map((part) => (part ? Number(part) : NaN));
}

function coordinates(element: XmlElement): number[][] {
  const text = findAll(element, 'coordinates')[0]?.text.trim() ?? '';
  const tuples = text.split(/\s+/).join(' ').replace(/ ?, ?/g, ',').split(' ');
  return text ? tuples.map((tuple) => numbers(tuple.split(','))) : [];
}

function geometry(element: XmlElement): unknown {
  switch (element.name) {
    case 'point':
      return { type: 'MultiPoint', coordinates: coordinates(element) };
    case 'linestring':
      return { type: 'LineString', coordinates: coordinates(element) };
    case 'linearring':
      return { type: 'Polygon', coordinates: [coordinates(element)] };
    case 'track': {
      const points = findAll(element, 'coord').map(({ text }) => numbers(text.trim().split(/\s+/)));
      return { type: 'LineString', coordinates: points };
    }
    default: {
      const boundaries = [...findAll(element, 'outerboundaryis'), ...findAll(element, 'innerboundaryis')];
      const rings = boundaries.flatMap((boundary) => findAll(boundary, 'linearring'));
      return { type: 'Polygon', coordinates: rings.map(coordinates) };
    }
  }
}

function toFeature(placemark: XmlElement, folder: string | undefined): Feature {
  const properties = new Map<string, unknown>();
  for (const name of ['name', 'description', 'address']) {
    const text = childText(placemark, name);
    if (text !== undefined) properties.set(name, text);
  }
  if (folder) properties.set('folder', folder);
  for (const data of findAll(placemark, 'data', 'simpledata')) {
    properties.set(attribute(data, 'name'), childText(data, 'value') ?? data.text);
  }
  const geometries = findAll(placemark, 'point', 'linestring', 'linearring', 'polygon', 'track').map(
    geometry,
  );
  return { properties, geometry: geometries.length > 0 ? { type: 'GeometryCollection', geometries } : null };
}

function featuresIn(parent: XmlElement, folder?: string): Feature[] {
  return parent.children.flatMap((child) => {
    if (child.name === 'placemark') return toFeature(child, folder);
    return featuresIn(child, child.name === 'folder' ? childText(child, 'name') : folder);
  });
}

/** The placemarks of one KML document, or of all those in a KMZ. */
export function readKml(texts: string[], warnings: string[]): Feature[] {
  const count = (names: string): number => texts.reduce((sum, text) => sum + countTags(text, names), 0);
  checkFeatureCount(count('Placemark'), 'features');
  const features = texts.flatMap((text) => featuresIn(parseXml(text)));
  if (texts.length === 1 && count('NetworkLink') > 0) {
    if (features.length === 0) {
      throw new FileError('The file only links to a map online. Export it again with the data included.');
    }
    warnings.push('Links to other maps in the file were not followed.');
  }
  if (count('GroundOverlay') > 0) warnings.push('Image overlays are not places, so they were left out.');
  return features;
}
