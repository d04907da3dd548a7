import type { Geometry, Position } from 'geojson';
import type { Fence } from '../../model/fence';
import type { ExportFormat } from '../../model/import';
import type { ZoneFields } from '../../model/zone';
import { propertyCell } from '../cells/properties';
import { writeWkt } from '../cells/wkt';
import { csvLine } from '../files/csv';
import { escapeXml } from '../files/xml';
import { fenceToGeometry } from './fences';
import { writeHours, writeList } from './fields';
import { propertyHeading, writePropertyTypes } from './property-columns';

/** Ids mean nothing in another app, so a file names the venue and identifies the beacons. */
export type ExportedZone = Omit<ZoneFields, 'venueId' | 'beaconIds'> & {
  venue: string | null;
  beacons: string[];
};

type Value = string | number | boolean | null;

function radiusOf(fences: Fence[]): Value {
  const radii = fences.flatMap((fence) => (fence.type === 'circle' ? fence.radiusMeters : []));
  return new Set(radii).size > 1 ? radii.join('; ') : (radii[0] ?? null);
}

/** The same flat properties in every format, so that GIS tools and spreadsheets can edit them. */
const FIELDS: Record<string, (zone: ExportedZone) => Value> = {
  name: (zone) => zone.name,
  externalId: (zone) => zone.externalId,
  tags: (zone) => writeList(zone.tags),
  areaType: (zone) => zone.areaType,
  color: (zone) => zone.color,
  capacity: (zone) => zone.capacity,
  venue: (zone) => zone.venue,
  floor: (zone) => zone.floor,
  timeZone: (zone) => zone.timeZone,
  retriggerSeconds: (zone) => zone.retriggerSeconds,
  checkOut: (zone) => zone.checkOut,
  passThrough: (zone) => zone.passThrough,
  activeHours: (zone) => writeHours(zone.hours),
  enabled: (zone) => zone.enabled,
  beacons: (zone) => writeList(zone.beacons),
  entryBands: ({ entryBands }) => `${entryBands.from} to ${entryBands.to}`,
  fenceTypes: (zone) => writeList(zone.fences.map((fence) => fence.type)),
  radiusMeters: (zone) => radiusOf(zone.fences),
};

/** In a table these come after the shape, so that no column that a program already reads has moved. */
const LAST_FIELDS: typeof FIELDS = {
  peoplePerDevice: (zone) => zone.peoplePerDevice,
  directionNames: ({ directionNames: names }) =>
    names && writeList([names.left_to_right, names.right_to_left]),
};

function fieldsOf(zone: ExportedZone, fields = { ...FIELDS, ...LAST_FIELDS }): [string, Value][] {
  return Object.entries(fields).map(([name, read]) => [name, read(zone)]);
}

/** What a feature holds: the zone's fields, then its own properties. */
function propertiesOf(zone: ExportedZone): [string, Value][] {
  const own = Object.entries(zone.properties).map(([name, value]): [string, Value] => [
    propertyHeading(name),
    propertyCell(value),
  ]);
  return own.length > 0
    ? [...fieldsOf(zone), ...own, ['propertyTypes', writePropertyTypes(zone.properties)]]
    : fieldsOf(zone);
}

function geometryOf({ fences }: ExportedZone): Geometry | null {
  const geometries = fences.map(fenceToGeometry);
  if (geometries.length < 2) return geometries[0] ?? null;
  return geometries.every((part) => part.type === 'Polygon')
    ? { type: 'MultiPolygon', coordinates: geometries.map((part) => part.coordinates) }
    : { type: 'GeometryCollection', geometries };
}

function geoJsonFeature(zone: ExportedZone, index: number): string {
  const feature = {
    type: 'Feature',
    properties: Object.fromEntries(propertiesOf(zone)),
    geometry: geometryOf(zone),
  };
  return `${index > 0 ? ',' : ''}\n${JSON.stringify(feature)}`;
}

function kmlGeometry(geometry: Geometry): string {
  const path = (points: Position[]): string => `<coordinates>${points.join(' ')}</coordinates>`;
  if (geometry.type === 'Point') return `<Point>${path([geometry.coordinates])}</Point>`;
  if (geometry.type === 'LineString') return `<LineString>${path(geometry.coordinates)}</LineString>`;
  const rings = (geometry.type === 'Polygon' ? geometry.coordinates : []).map((ring, index) => {
    const boundary = index > 0 ? 'innerBoundaryIs' : 'outerBoundaryIs';
    return `<${boundary}><LinearRing>${path(ring)}</LinearRing></${boundary}>`;
  });
  return `<Polygon>${rings.join('')}</Polygon>`;
}

function kmlStyle(color: string): string {
  const blueGreenRed = color.replace(/#(..)(..)(..)/, '$3$2$1');
  return `<Style><LineStyle><color>ff${blueGreenRed}</color></LineStyle><PolyStyle><color>55${blueGreenRed}</color></PolyStyle></Style>`;
}

function kmlPlacemark(zone: ExportedZone): string {
  const data = propertiesOf(zone)
    .filter(([name]) => name !== 'name')
    .map(
      ([name, value]) =>
        `<Data name="${escapeXml(name)}"><value>${escapeXml(String(value ?? ''))}</value></Data>`,
    );
  const parts = zone.fences.map(fenceToGeometry).map(kmlGeometry);
  const shape = parts.length > 1 ? `<MultiGeometry>${parts.join('')}</MultiGeometry>` : parts.join('');
  const style = zone.color ? kmlStyle(zone.color) : '';
  return `<Placemark><name>${escapeXml(zone.name)}</name>${style}<ExtendedData>${data.join('')}</ExtendedData>${shape}</Placemark>\n`;
}

/** A single circle gets plain latitude and longitude, as in a store list. Anything else is WKT. */
function csvRow(zone: ExportedZone, names: string[]): string {
  const geometry = geometryOf(zone);
  const [lon, lat] = geometry?.type === 'Point' ? geometry.coordinates : [];
  const wkt = geometry && geometry.type !== 'Point' ? writeWkt(geometry) : null;
  const own = new Map(Object.entries(zone.properties).map(([name, value]) => [name, propertyCell(value)]));
  const cells =
    names.length > 0 ? [...names.map((name) => own.get(name)), writePropertyTypes(zone.properties)] : [];
  const values = (fields: typeof FIELDS): Value[] => fieldsOf(zone, fields).map(([, value]) => value);
  return csvLine([...values(FIELDS), lat, lon, wkt, ...cells, ...values(LAST_FIELDS)]);
}

function csvHead(names: string[]): string {
  const own = names.length > 0 ? [...names.map(propertyHeading), 'propertyTypes'] : [];
  return `\ufeff${csvLine([...Object.keys(FIELDS), 'latitude', 'longitude', 'wkt', ...own, ...Object.keys(LAST_FIELDS)])}`;
}

export interface ZoneWriter {
  contentType: string;
  /** `names` are those of all the properties that the file's zones have. */
  head(names: string[]): string;
  zone(zone: ExportedZone, index: number, names: string[]): string;
  tail: string;
}

/** A file is its head, each zone in turn, and its tail, so that a large one can be streamed. */
export const ZONE_WRITERS: Record<ExportFormat, ZoneWriter> = {
  geojson: {
    contentType: 'application/geo+json',
    head: () => '{"type":"FeatureCollection","features":[',
    zone: geoJsonFeature,
    tail: '\n]}\n',
  },
  kml: {
    contentType: 'application/vnd.google-earth.kml+xml',
    head: () =>
      '<?xml version="1.0" encoding="UTF-8"?>\n<kml xmlns="http://www.opengis.net/kml/2.2"><Document>\n',
    zone: kmlPlacemark,
    tail: '</Document></kml>\n',
  },
  csv: {
    contentType: 'text/csv; charset=utf-8',
    head: csvHead,
    zone: (zone, _index, names) => csvRow(zone, names),
    tail: '',
  },
};
