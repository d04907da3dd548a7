import type { Mapping } from '../../model/import';
import {
  FLOOR,
  LATITUDE,
  LONGITUDE,
  type Vocabulary,
  guessColumns,
  listColumns,
  unusedColumns,
} from '../cells/columns';
import { mostly } from '../cells/coordinates';
import { addPointColumns, guessPositionColumns, settlePosition } from '../cells/position-columns';
import { FileError, quoted } from '../file-error';
import { type Sheet, samplesOf } from '../sheet';
import { numbersRows } from './devices';

export const TRACK_HEADINGS = {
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
export type TrackColumn = keyof typeof TRACK_HEADINGS;
export const TRACK_COLUMNS = Object.keys(TRACK_HEADINGS);

function isTime(text: string): boolean {
  return /\d:\d\d|^\d{10}(\d{3,4})?([.,]\d+)?$|^\d{8}T\d{4}/.test(text);
}

/** The best column that does not merely number the rows. */
function guessDeviceColumn(sheet: Sheet, mapping: Mapping<TrackColumn>): string | undefined {
  const fits = (column: string): boolean => !numbersRows(sheet, column, mapping.timestamp ?? mapping.date);
  const columns = unusedColumns(sheet, mapping);
  if (sheet.layout !== 'bare') {
    const { deviceId } = TRACK_HEADINGS;
    return (
      guessColumns({ ...sheet, columns }, { deviceId }, {}, (_, column) => fits(column)).deviceId ?? undefined
    );
  }
  const [first, second] = columns;
  const isText = (column: string): boolean => mostly(samplesOf(sheet, column), (text) => /\p{L}/u.test(text));
  const column = first && fits(first) ? first : second && isText(second) ? second : undefined;
  if (column) sheet.warnings.push(`${quoted(column)} was read as the device.`);
  return column;
}

export function guessTrackColumns(sheet: Sheet, chosen?: Mapping<TrackColumn>): Mapping<TrackColumn> {
  addPointColumns(sheet);
  const mapping = guessColumns(sheet, TRACK_HEADINGS, chosen);
  if (sheet.layout === 'bare') {
    mapping.timestamp ??= sheet.columns.find((column) => mostly(samplesOf(sheet, column), isTime));
  }
  guessPositionColumns(sheet, mapping);
  settlePosition(sheet, mapping);
  if (chosen?.deviceId === undefined)
    mapping.deviceId = guessDeviceColumn(sheet, { ...mapping, deviceId: undefined });
  const missing =
    !mapping.lat || !mapping.lon ? 'latitude and longitude' : !(mapping.timestamp ?? mapping.date) && 'time';
  if (!missing) return mapping;
  throw new FileError(
    sheet.format === 'gpx'
      ? 'The points in the file have no times, so it is a route and not a recorded track.'
      : `The file has no column for the ${missing}; it has ${listColumns(sheet)}.`,
  );
}
