import { deviceIdSchema } from '../model/device';
import type { Mapping, RejectedRow } from '../model/import';
import { ACTIVITIES, type Activity } from '../model/vocabulary';
import {
  FLOOR,
  LATITUDE,
  LONGITUDE,
  type Vocabulary,
  cellOf,
  guessColumns,
  headingTest,
  listColumns,
  unusedColumns,
} from './cells/columns';
import { decimalMarkOf, guessPositionColumns, mostly, readPosition } from './cells/coordinates';
import { isBlank, parseNumber, readMeters, readNumber } from './cells/numbers';
import { type TimeOptions, dateOrderOf, readTime } from './cells/times';
import { FileError, RowError, quoted } from './file-error';
import { readGpxPoints } from './files/gpx';
import { Findings, checked } from './findings';
import { readSheet } from './read-sheet';
import { type Sheet, type SheetRow, samplesOf } from './sheet';

const HEADINGS = {
  deviceId: {
    whole:
      'deviceid device vehicleid vehicle userid user trackerid tracker assetid imei mmsi trackid id name',
    words: 'device vehicle',
  },
  timestamp: {
    whole: 'timestamp datetime time recordedat fixtime devicetime epoch ts tst utc zeit zeitstempel',
    words: 'timestamp datetime time',
  },
  date: { whole: 'date datum day' },
  lat: LATITUDE,
  lon: LONGITUDE,
  accuracy: { whole: 'accuracy horizontalaccuracy acc hacc', words: 'accuracy' },
  speed: { whole: 'speed velocity vel', words: 'speed' },
  heading: { whole: 'heading bearing course' },
  battery: { whole: 'battery batt batterypercent' },
  floor: { whole: FLOOR.whole.replace(' level', '') },
  activity: { whole: 'activity' },
} satisfies Vocabulary<string>;
type TrackColumn = keyof typeof HEADINGS;
export const TRACK_COLUMNS = Object.keys(HEADINGS);

/** Ready for `POST /positions`. */
export interface TrackPoint {
  deviceId: string;
  timestamp: number;
  lat: number;
  lon: number;
  accuracy?: number;
  speed?: number;
  heading?: number;
  battery?: number;
  floor?: number;
  activity?: Activity;
}

export interface TrackOptions extends TimeOptions {
  /** For a file that names no device. */
  deviceId?: string;
  mapping?: Mapping<TrackColumn>;
  encoding?: string;
}

export interface Tracks {
  /** In time order. `row` is where each is in the file. */
  points: (TrackPoint & { row: number })[];
  rejected: RejectedRow[];
  warnings: string[];
}

function findColumns(sheet: Sheet, chosen?: Mapping<TrackColumn>): Mapping<TrackColumn> {
  const mapping = guessColumns(sheet, HEADINGS, chosen);
  if (sheet.layout === 'bare') {
    const isTime = (text: string): boolean => /\d:\d\d|^\d{10}(\d{3})?([.,]\d+)?$/.test(text);
    mapping.timestamp ??= sheet.columns.find((column) => mostly(samplesOf(sheet, column), isTime));
  }
  guessPositionColumns(sheet, mapping);
  if (sheet.layout === 'bare' && mapping.deviceId === undefined) {
    mapping.deviceId = unusedColumns(sheet, mapping)[0];
    if (mapping.deviceId) sheet.warnings.push(`${quoted(mapping.deviceId)} was read as the device.`);
  }
  const missing =
    !mapping.lat || !mapping.lon ? 'latitude and longitude' : !(mapping.timestamp ?? mapping.date) && 'time';
  if (!missing) return mapping;
  throw new FileError(
    sheet.format === 'gpx'
      ? 'The points in the file have no times, so it is a route and not a recorded track.'
      : `The file has no column for the ${missing}; it has ${listColumns(sheet)}.`,
  );
}

function metersPerSecondIn(heading: string): number {
  if (/km.?h|kph/i.test(heading)) return 1 / 3.6;
  if (/mph/i.test(heading)) return 0.44704;
  return /knot|kts/i.test(heading) ? 1852 / 3600 : 1;
}

/** Reads recorded positions from GPX, or from a table with a row for each. */
export async function readTracks(bytes: Uint8Array, options: TrackOptions = {}): Promise<Tracks> {
  const sheet = await readSheet(bytes, {
    isHeading: headingTest(HEADINGS),
    unlimited: true,
    encoding: options.encoding,
    readGpx: readGpxPoints,
  });
  const mapping = findColumns(sheet, options.mapping);
  const mark = decimalMarkOf(sheet, mapping.lat);
  const timeText = (row: SheetRow): string => {
    const [date = '', time = ''] = [cellOf(row, mapping.date), cellOf(row, mapping.timestamp)];
    // A workbook keeps a time of day as a date in 1899.
    const clock = /^(?:1899-12-3\dT)?(\d{1,2}:.*)/.exec(time)?.[1];
    return date && clock ? `${date.replace(/T.*/, '')} ${clock}` : time || date;
  };
  const times = { ...options, dateOrder: options.dateOrder ?? dateOrderOf(sheet.rows.map(timeText)) };
  const findings = new Findings(sheet.layout === 'features' ? 'point' : 'row');

  function readPoint(row: SheetRow): Tracks['points'][number] {
    if (row.problem) throw new RowError(row.problem);
    const given = (field: TrackColumn): string | undefined => {
      const text = cellOf(row, mapping[field]);
      return isBlank(text) ? undefined : text;
    };
    const number = (field: TrackColumn, scale = 1): number | undefined => {
      const text = given(field);
      if (text === undefined) return undefined;
      const value = parseNumber(text, mark) * scale;
      if (!Number.isNaN(value)) return value;
      findings.note(row.row, `The ${field} is not a number, so it was left out`);
      return undefined;
    };
    const [lon, lat] = readPosition(given('lat'), given('lon'));
    if (!timeText(row)) throw new RowError('The time is missing');
    const { time, local } = readTime(timeText(row), times);
    if (local && !options.timeZone) findings.note(row.row, 'Times with no time zone were read as UTC');
    const [accuracy, floor] = [given('accuracy'), given('floor')];
    const meters = accuracy ? readMeters(accuracy, 'Accuracy', mapping.accuracy ?? '', mark) : -1;
    return {
      row: row.row,
      deviceId: checked(deviceIdSchema, cellOf(row, mapping.deviceId) ?? options.deviceId ?? 'track'),
      timestamp: time,
      lat,
      lon,
      accuracy: meters < 0 ? undefined : meters,
      speed: number('speed', metersPerSecondIn(mapping.speed ?? '')),
      heading: number('heading'),
      battery: number('battery'),
      floor: floor ? readNumber(floor, 'Floor', mark) : undefined,
      activity: ACTIVITIES.find((activity) => activity === given('activity')?.toLowerCase()),
    };
  }

  const points = sheet.rows.flatMap(
    (row) => findings.attempt(row.row, undefined, () => readPoint(row)) ?? [],
  );
  const unnamed =
    mapping.deviceId || options.deviceId || sheet.format === 'gpx'
      ? []
      : ['No column names a device, so all rows are one device.'];
  return {
    points: points.sort((a, b) => a.timestamp - b.timestamp),
    rejected: findings.rejected,
    warnings: [...sheet.warnings, ...unnamed, ...findings.warnings],
  };
}
