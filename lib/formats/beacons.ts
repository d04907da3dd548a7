import { type BeaconFields, beaconInputSchema } from '../model/beacon';
import {
  BEACON_COLUMNS,
  type BeaconColumn,
  type BeaconImportOptions,
  type BeaconImportResult,
} from '../model/import';
import {
  FLOOR,
  LATITUDE,
  LONGITUDE,
  VENUE,
  type Vocabulary,
  cellOf,
  fullMapping,
  guessColumns,
  headingTest,
  listColumns,
} from './cells/columns';
import { decimalMarkOf, readPosition } from './cells/coordinates';
import { bareNumber, isBlank, readNumber } from './cells/numbers';
import { FileError, RowError, quoted } from './file-error';
import { writeCsv } from './files/csv';
import { Findings, checked } from './findings';
import { readSheet } from './read-sheet';
import { type SheetRow, describeColumns } from './sheet';

const HEADINGS: Vocabulary<BeaconColumn> = {
  name: { whole: 'name beaconname label alias title description', words: 'name' },
  uuid: { whole: 'uuid proximityuuid proximity', words: 'uuid' },
  major: { whole: 'major', words: 'major' },
  minor: { whole: 'minor', words: 'minor' },
  mac: { whole: 'mac macaddress bdaddr', words: 'mac' },
  txPower: { whole: 'txpower measuredpower rssiat1m rssi1m power', words: 'tx' },
  lat: LATITUDE,
  lon: LONGITUDE,
  venue: VENUE,
  floor: FLOOR,
};

/** One row of a file. What the file does not speak of is left out, so that an update leaves it alone. */
export interface BeaconDraft {
  row: number;
  fields: Partial<Omit<BeaconFields, 'venueId'>>;
  /** The venue's name; empty for none. */
  venue?: string;
}

export interface BeaconFile extends Pick<
  BeaconImportResult,
  'columns' | 'mapping' | 'rejected' | 'warnings'
> {
  drafts: BeaconDraft[];
}

export async function readBeacons(bytes: Uint8Array, options: BeaconImportOptions = {}): Promise<BeaconFile> {
  const sheet = await readSheet(bytes, { isHeading: headingTest(HEADINGS), encoding: options.encoding });
  const mapping = guessColumns(sheet, HEADINGS, options.mapping);
  if (!mapping.uuid && !mapping.mac) {
    const message = `No column for the UUID or the MAC address was found among ${listColumns(sheet)}. Choose one, or add a header.`;
    if (!options.dryRun) throw new FileError(message);
    sheet.warnings.push(message);
  }
  const mark = decimalMarkOf(sheet, mapping.lat);

  function readDraft(row: SheetRow): BeaconDraft {
    if (row.problem) throw new RowError(row.problem);
    const fields: BeaconDraft['fields'] = {};
    const name = cellOf(row, mapping.name);
    if (name) fields.name = checked(beaconInputSchema.shape.name, name, 'Name');
    for (const field of ['uuid', 'mac', 'major', 'minor', 'txPower', 'floor'] as const) {
      const text = cellOf(row, mapping[field]);
      if (text === undefined) continue;
      const label = BEACON_COLUMNS[field];
      const parse = (): string | number =>
        field === 'uuid' || field === 'mac'
          ? bareNumber(text)
          : readNumber(text.replace(/ ?dBm$/i, ''), label, mark);
      const value = isBlank(text) ? null : parse();
      Object.assign(fields, {
        [field]: checked(beaconInputSchema.shape[field], value, `${label} ${quoted(text)}`),
      });
    }
    const [lat, lon] = [cellOf(row, mapping.lat), cellOf(row, mapping.lon)];
    if (lat !== undefined || lon !== undefined) {
      fields.position = isBlank(lat) && isBlank(lon) ? null : readPosition(lat, lon);
    }
    if (!fields.uuid && !fields.mac) throw new RowError('It has neither a UUID nor a MAC address');
    return { row: row.row, fields, venue: cellOf(row, mapping.venue) };
  }

  const findings = new Findings();
  const drafts = sheet.rows.flatMap(
    (row) => findings.attempt(row.row, cellOf(row, mapping.name), () => readDraft(row)) ?? [],
  );
  return {
    drafts,
    columns: describeColumns(sheet),
    mapping: fullMapping(BEACON_COLUMNS, mapping),
    rejected: findings.rejected,
    warnings: sheet.warnings,
  };
}

export function writeBeacons(beacons: (Omit<BeaconFields, 'venueId'> & { venue: string | null })[]): string {
  return writeCsv(
    ['name', 'uuid', 'major', 'minor', 'mac', 'txPower', 'latitude', 'longitude', 'venue', 'floor'],
    beacons.map(({ name, uuid, major, minor, mac, txPower, position, venue, floor }) => [
      ...[name, uuid, major, minor, mac, txPower],
      ...[position?.[1], position?.[0], venue, floor],
    ]),
  );
}
