import { checkFeatureCount } from '../file-error';
import type { Feature } from '../sheet';
import { type XmlElement, attribute, childText, countTags, findAll, parseXml } from './xml';

function lonLat(point: XmlElement): number[] {
  return ['lon', 'lat'].map((name) => Number(attribute(point, name).replace(',', '.').trim() || NaN));
}

function geometry(element: XmlElement): unknown {
  if (element.name === 'wpt') return { type: 'Point', coordinates: lonLat(element) };
  const segments = element.name === 'trk' ? findAll(element, 'trkseg') : [element];
  const lines = segments.map((segment) => findAll(segment, 'trkpt', 'rtept').map(lonLat));
  return { type: 'MultiLineString', coordinates: lines.filter((line) => line.length > 0) };
}

/** Waypoints as points; routes and tracks as lines. */
export function readGpxPlaces(text: string): Feature[] {
  checkFeatureCount(countTags(text, 'wpt|rte|trk'), 'features');
  return findAll(parseXml(text), 'wpt', 'rte', 'trk').map((element) => {
    const texts = {
      name: childText(element, 'name'),
      description: childText(element, 'desc'),
      type: childText(element, 'type'),
      // Garmin's name for a waypoint's alarm radius, in metres.
      radius: findAll(element, 'proximity')[0]?.text,
    };
    const given = Object.entries(texts).filter(([, value]) => value !== undefined);
    return { properties: new Map(given), geometry: geometry(element) };
  });
}

/** Every track point as a row. Tracks with different names are different devices. */
export function readGpxPoints(text: string): Feature[] {
  const document = parseXml(text);
  const tracks = findAll(document, 'trk', 'rte');
  return tracks.flatMap((track, index) => {
    const device = tracks.length > 1 ? childText(track, 'name') || `Track ${index + 1}` : undefined;
    return findAll(track, 'trkpt', 'rtept').map((point) => {
      const values = {
        device,
        lat: attribute(point, 'lat'),
        lon: attribute(point, 'lon'),
        time: childText(point, 'time'),
        speed: findAll(point, 'speed')[0]?.text,
        course: findAll(point, 'course')[0]?.text,
      };
      return { properties: new Map(Object.entries(values).filter(([, value]) => value !== undefined)) };
    });
  });
}
