import { deviceIdSchema } from '../../model/device';
import type { Mapping, RejectedRow } from '../../model/import';
import { ACTIVITIES, type Activity } from '../../model/vocabulary';
import { cellOf, headingTest } from '../cells/columns';
import { decimalMarkOf, readPosition } from '../cells/coordinates';
import { dateOrderOf } from '../cells/dates';
import { isBlank, parseNumber, readMeters, readNumber } from '../cells/numbers';
import { type TimeOptions, countsDays, joinDateAndTime, readTime } from '../cells/times';
import { RowError } from '../file-error';
import { readGpxPoints } from '../files/gpx';
import { Findings, checked } from '../findings';
import { readSheet } from '../read-sheet';
import type { SheetRow } from '../sheet';
import { TRACK_HEADINGS, type TrackColumn, guessTrackColumns } from './columns';
import { lookAlikeWarnings, plainDeviceId } from './devices';
import { TIMELINE_READERS } from './timeline';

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

function metersPerSecondIn(heading: string): number {
  if (/km.?h|kph/i.test(heading)) return 1 / 3.6;
  if (/mph/i.test(heading)) return 0.44704;
  return /knot|kts/i.test(heading) ? 1852 / 3600 : 1;
}

/** Reads recorded positions from GPX, Google Timeline, or a table with a row for each. */
export async function readTracks(bytes: Uint8Array, options: TrackOptions = {}): Promise<Tracks> {
  const sheet = await readSheet(bytes, {
    isHeading: headingTest(TRACK_HEADINGS),
    unlimited: true,
    encoding: options.encoding,
    readGpx: readGpxPoints,
    ...TIMELINE_READERS,
  });
  const mapping = guessTrackColumns(sheet, options.mapping);
  const mark = decimalMarkOf(sheet, mapping.lat);
  const timeText = (row: SheetRow): string =>
    joinDateAndTime(cellOf(row, mapping.date), cellOf(row, mapping.timestamp));
  const texts = sheet.rows.map(timeText);
  const times = {
    ...options,
    dateOrder: options.dateOrder ?? dateOrderOf(texts),
    dayCounts: countsDays(texts),
  };
  if (times.dayCounts)
    sheet.warnings.push('Times such as 46095.375 were read as a spreadsheet’s count of days.');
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
    const meters = accuracy
      ? findings.optional(row.row, () => readMeters(accuracy, 'Accuracy', mapping.accuracy ?? '', mark))
      : undefined;
    const device = cellOf(row, mapping.deviceId);
    return {
      row: row.row,
      deviceId: checked(
        deviceIdSchema,
        device === undefined ? (options.deviceId ?? 'track') : plainDeviceId(device),
      ),
      timestamp: time,
      lat,
      lon,
      accuracy: meters !== undefined && meters >= 0 ? meters : undefined,
      speed: number('speed', metersPerSecondIn(mapping.speed ?? '')),
      heading: number('heading'),
      battery: number('battery'),
      floor: floor ? findings.optional(row.row, () => readNumber(floor, 'Floor', mark)) : undefined,
      activity: ACTIVITIES.find((activity) => activity === given('activity')?.toLowerCase()),
    };
  }

  const points = sheet.rows.flatMap(
    (row) => findings.attempt(row.row, undefined, () => readPoint(row)) ?? [],
  );
  const unnamed =
    mapping.deviceId || options.deviceId || sheet.format === 'gpx' || sheet.isOneTrack
      ? []
      : ['No column names a device, so all rows are one device.'];
  return {
    points: points.sort((a, b) => a.timestamp - b.timestamp),
    rejected: findings.rejected,
    warnings: [...sheet.warnings, ...unnamed, ...lookAlikeWarnings(points), ...findings.warnings],
  };
}
