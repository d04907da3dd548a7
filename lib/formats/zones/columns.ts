import { type Mapping, ZONE_COLUMNS, type ZoneColumn } from '../../model/import';
import {
  FLOOR,
  LATITUDE,
  LONGITUDE,
  VENUE,
  type Vocabulary,
  guessColumns,
  unusedColumns,
} from '../cells/columns';
import { mostly, parseDegrees, splitPair } from '../cells/coordinates';
import { parseNumber } from '../cells/numbers';
import { guessPositionColumns, settlePosition } from '../cells/position-columns';
import { isWkt } from '../cells/wkt';
import { quoted } from '../file-error';
import { type Sheet, samplesOf } from '../sheet';
import { PLAIN_FIELDS, type PlainField, readField } from './fields';
import { holdsFloors } from './indoor';

/** `fenceTypes` and `propertyTypes` are in our own exports; `radarType` is circle, polygon or isochrone in Radar's. */
export type ZoneMapping = Mapping<ZoneColumn | 'fenceTypes' | 'propertyTypes' | 'radarType'>;

export const ZONE_HEADINGS: Vocabulary<keyof ZoneMapping> = {
  name: {
    whole:
      'name names zonename storename placename sitename locationname title label nom nombre nome naam bezeichnung название 名称 zone store place site shop branch filiale description location address streetaddress streetaddr',
    words: 'name title',
  },
  lat: LATITUDE,
  lon: LONGITUDE,
  radius: { whole: 'radius radiusmeters radiusm rayon radio raggio umkreis', words: 'radius' },
  geometry: {
    whole:
      'wkt geometry geom thegeom shape geojson coordinates coords polygon boundary latlon latlng latlong latitudelongitude lonlat lnglat longitudelatitude position location gps point',
    words: 'wkt geometry coordinates',
  },
  externalId: {
    whole: 'externalid extid storeid storenumber storenum storeno storecode siteid locationid id',
  },
  tags: { whole: 'tags tag labels' },
  areaType: { whole: 'areatype' },
  color: { whole: 'color colour' },
  capacity: { whole: 'capacity maxcapacity' },
  peoplePerDevice: { whole: 'peopleperdevice' },
  directionNames: { whole: 'directionnames' },
  venue: VENUE,
  floor: FLOOR,
  timeZone: { whole: 'timezone tz tzid' },
  retriggerSeconds: { whole: 'retriggerseconds' },
  checkOut: { whole: 'checkout' },
  passThrough: { whole: 'passthrough' },
  hours: { whole: 'activehours hours' },
  enabled: { whole: 'enabled' },
  beacons: { whole: 'beacons' },
  entryBands: { whole: 'entrybands' },
  fenceTypes: { whole: 'fencetypes' },
  propertyTypes: { whole: 'propertytypes' },
  radarType: { whole: 'type' },
};

function isShape(text: string): boolean {
  return isWkt(text) || /^(\[[\s[]*-?\d|\{.*"coordinates")/s.test(text);
}

function parses(field: PlainField, text: string): boolean {
  try {
    readField(field, text);
    return true;
  } catch {
    return false;
  }
}

/** In a table a few repeats are mistakes to point out, but map tools repeat an id whenever they split a feature. */
function identifies(sheet: Sheet, column: string): boolean {
  const ids = sheet.rows.flatMap((row) => row.cell(column) || []);
  const distinct = new Set(ids).size;
  if (sheet.layout === 'features' ? distinct === ids.length : distinct * 2 >= ids.length) return true;
  sheet.warnings.push(`${quoted(column)} was not used as the external id, because its values repeat.`);
  return false;
}

/** A heading alone can mislead: "hours" may hold prose, and "level" an administrative rank. */
function fits(sheet: Sheet, field: keyof ZoneMapping, column: string): boolean {
  const samples = samplesOf(sheet, column);
  const some = (test: (text: string) => boolean): boolean => samples.some(test);
  const isPlace = (text: string): boolean => isShape(text) || splitPair(text) !== null;
  switch (field) {
    case 'geometry':
      return some(isPlace) || (samples.length === 0 && column === 'wkt');
    case 'lat':
    case 'lon':
      return (
        !mostly(samples, (text) => Number.isNaN(parseDegrees(text))) ||
        /^(lat|lon|lng)(g?itude)?$/i.test(column)
      );
    case 'name':
      if (/name/i.test(column)) return sheet.rows.some((row) => row.cell(column));
      return samples.length > 0 && !mostly(samples, (text) => isPlace(text) || text.length > 200);
    case 'externalId':
      return /ext/i.test(column) || identifies(sheet, column);
    case 'radarType':
      return some((text) => /^(circle|polygon|isochrone)$/i.test(text));
    case 'floor':
      if (/^level$/i.test(column) && sheet.layout === 'features' && !holdsFloors(sheet, column)) return false;
  }
  const plain = PLAIN_FIELDS.find((name) => name === field);
  if (!plain || samples.length === 0 || some((text) => parses(plain, text))) return true;
  sheet.warnings.push(
    `${quoted(column)} was not used, because its values do not read as “${ZONE_COLUMNS[plain]}”.`,
  );
  return false;
}

/** With no header: the first column of words is the name, and a number straight after the position is the radius. */
function guessBareColumns(sheet: Sheet, mapping: ZoneMapping): void {
  const holds = (column: string, test: (text: string) => boolean): boolean =>
    mostly(samplesOf(sheet, column), test);
  const free = unusedColumns(sheet, mapping);
  const positionEnd = Math.max(
    ...[mapping.lat, mapping.lon].map((column) => sheet.columns.indexOf(column ?? '')),
  );
  const next = positionEnd < 0 ? undefined : sheet.columns[positionEnd + 1];
  const guesses = {
    name: free.find((column) => holds(column, (text) => Number.isNaN(parseNumber(text)))),
    radius: free.find((column) => column === next && holds(column, (text) => parseNumber(text) > 0)),
  };
  for (const field of ['name', 'radius'] as const) {
    const column = guesses[field];
    if (!column || mapping[field] !== undefined) continue;
    mapping[field] = column;
    sheet.warnings.push(`The file has no header, so ${quoted(column)} was read as the ${field}.`);
  }
}

export function guessZoneColumns(sheet: Sheet, chosen?: Mapping<ZoneColumn>, swapped = false): ZoneMapping {
  // Features that carry a geometry need no columns for it.
  const drawn = sheet.rows.some((row) => row.geometry);
  const given = drawn ? { lat: null, lon: null, geometry: null, ...chosen } : chosen;
  const mapping = guessColumns<keyof ZoneMapping>(sheet, ZONE_HEADINGS, given, (...guess) =>
    fits(sheet, ...guess),
  );
  if (mapping.geometry === undefined && !(mapping.lat && mapping.lon)) {
    const column = unusedColumns(sheet, mapping).find((name) => mostly(samplesOf(sheet, name), isShape));
    if (column) mapping.geometry = column;
  }
  if (!mapping.geometry) guessPositionColumns(sheet, mapping, swapped);
  settlePosition(sheet, mapping);
  if (sheet.layout === 'bare') guessBareColumns(sheet, mapping);
  return mapping;
}
