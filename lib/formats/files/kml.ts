import { FileError, RowError, checkFeatureCount } from '../file-error';
import type { Feature } from '../sheet';
import { coordinateReader, toNumbers } from './kml-coordinates';
import { type XmlElement, attribute, childText, countTags, findAll, parseXml } from './xml';

type Coordinates = (element: XmlElement) => number[][];

function geometry(element: XmlElement, coordinates: Coordinates): unknown {
  switch (element.name) {
    case 'point':
      return { type: 'MultiPoint', coordinates: coordinates(element) };
    case 'linestring':
      return { type: 'LineString', coordinates: coordinates(element) };
    case 'linearring':
      return { type: 'Polygon', coordinates: [coordinates(element)] };
    case 'track': {
      const points = findAll(element, 'coord').map(({ text }) => toNumbers(text.trim().split(/\s+/)));
      return { type: 'LineString', coordinates: points };
    }
    default: {
      const boundaries = [...findAll(element, 'outerboundaryis'), ...findAll(element, 'innerboundaryis')];
      const rings = boundaries.flatMap((boundary) => findAll(boundary, 'linearring'));
      return { type: 'Polygon', coordinates: rings.map(coordinates) };
    }
  }
}

function toFeature(placemark: XmlElement, folder: string | undefined, coordinates: Coordinates): Feature {
  const properties = new Map<string, unknown>();
  for (const name of ['name', 'description', 'address']) {
    const text = childText(placemark, name);
    if (text !== undefined) properties.set(name, text);
  }
  if (folder) properties.set('folder', folder);
  for (const data of findAll(placemark, 'data', 'simpledata')) {
    properties.set(attribute(data, 'name'), childText(data, 'value') ?? data.text);
  }
  try {
    const shapes = findAll(placemark, 'point', 'linestring', 'linearring', 'polygon', 'track');
    const geometries = shapes.map((shape) => geometry(shape, coordinates));
    return {
      properties,
      geometry: geometries.length > 0 ? { type: 'GeometryCollection', geometries } : null,
    };
  } catch (error) {
    if (error instanceof RowError) return { properties, problem: error.message };
    throw error;
  }
}

function featuresIn(parent: XmlElement, coordinates: Coordinates, folder?: string): Feature[] {
  return parent.children.flatMap((child) => {
    if (child.name === 'placemark') return toFeature(child, folder, coordinates);
    return featuresIn(child, coordinates, child.name === 'folder' ? childText(child, 'name') : folder);
  });
}

/** The placemarks of one KML document, or of all those in a KMZ. */
export function readKml(texts: string[], warnings: string[]): Feature[] {
  const count = (names: string): number => texts.reduce((sum, text) => sum + countTags(text, names), 0);
  checkFeatureCount(count('Placemark'), 'features');
  const features = texts.flatMap((text) => {
    const document = parseXml(text);
    return featuresIn(document, coordinateReader(document, warnings));
  });
  if (texts.length === 1 && count('NetworkLink') > 0) {
    if (features.length === 0) {
      throw new FileError('The file only links to a map online. Export it again with the data included.');
    }
    warnings.push('Links to other maps in the file were not followed.');
  }
  if (count('GroundOverlay') > 0) warnings.push('Image overlays are not places, so they were left out.');
  return features;
}
