import { type BeaconFields, beaconInputSchema } from '../model/beacon';
import { BEACON_COLUMNS, type BeaconImportOptions, type BeaconImportResult } from '../model/import';
import { BEACON_HEADINGS, guessBeaconColumns, isStrengthAtOneMeter } from './beacon-columns';
import { cellOf, fullMapping, headingTest, listColumns } from './cells/columns';
import { decimalMarkOf, readPosition } from './cells/coordinates';
import { readName } from './cells/names';
import { bareNumber, isBlank, readNumber } from './cells/numbers';
import { FileError, RowError, quoted } from './file-error';
import { writeCsv } from './files/csv';
import { Findings, checked } from './findings';
import { readSheet } from './read-sheet';
import { type SheetRow, describeColumns } from './sheet';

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
  const sheet = await readSheet(bytes, {
    isHeading: headingTest(BEACON_HEADINGS),
    encoding: options.encoding,
  });
  const mapping = guessBeaconColumns(sheet, options.mapping);
  if (!mapping.uuid && !mapping.mac) {
    const message = `No column for the UUID or the MAC address was found among ${listColumns(sheet)}. Choose one, or add a header.`;
    if (!options.dryRun) throw new FileError(message);
    sheet.warnings.push(message);
  }
  const mark = decimalMarkOf(sheet, mapping.lat);
  const findings = new Findings();

  function readDraft(row: SheetRow): BeaconDraft {
    if (row.problem) throw new RowError(row.problem);
    const fields: BeaconDraft['fields'] = {};
    const name = readName(cellOf(row, mapping.name));
    if (name) fields.name = checked(beaconInputSchema.shape.name, name, 'Name');
    for (const field of ['uuid', 'mac', 'major', 'minor', 'txPower', 'floor'] as const) {
      const text = cellOf(row, mapping[field]);
      if (text === undefined) continue;
      const label = BEACON_COLUMNS[field];
      const parse = (): string | number =>
        field === 'uuid' || field === 'mac'
          ? bareNumber(text)
          : readNumber(text.replace(/ ?dBm$/i, ''), label, mark);
      const read = (): unknown => {
        const value = isBlank(text) ? null : parse();
        if (field === 'txPower' && typeof value === 'number' && !isStrengthAtOneMeter(value)) {
          throw new RowError(
            `TxPower ${value} cannot be a strength at 1 m, which is near -59, and may be the radio's power`,
          );
        }
        return checked(beaconInputSchema.shape[field], value, `${label} ${quoted(text)}`);
      };
      const value = field === 'txPower' || field === 'floor' ? findings.optional(row.row, read) : read();
      if (value !== undefined) Object.assign(fields, { [field]: value });
    }
    const [lat, lon] = [cellOf(row, mapping.lat), cellOf(row, mapping.lon)];
    if (lat !== undefined || lon !== undefined) {
      const position =
        isBlank(lat) && isBlank(lon) ? null : findings.optional(row.row, () => readPosition(lat, lon));
      if (position !== undefined) fields.position = position;
    }
    if (!fields.uuid && !fields.mac) throw new RowError('It has neither a UUID nor a MAC address');
    return { row: row.row, fields, venue: cellOf(row, mapping.venue) };
  }

  const drafts = sheet.rows.flatMap(
    (row) => findings.attempt(row.row, cellOf(row, mapping.name), () => readDraft(row)) ?? [],
  );
  return {
    drafts,
    columns: describeColumns(sheet),
    mapping: fullMapping(BEACON_COLUMNS, mapping),
    rejected: findings.rejected,
    warnings: [...sheet.warnings, ...findings.warnings],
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
