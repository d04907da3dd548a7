import type { Fence } from '../../model/fence';
import {
  DEFAULT_RADIUS_METERS,
  ZONE_COLUMNS,
  type ZoneImportOptions,
  type ZoneImportResult,
} from '../../model/import';
import { type ZoneFields, zoneInputSchema } from '../../model/zone';
import { cellOf, fullMapping, headingTest, listColumns } from '../cells/columns';
import { decimalMarkOf } from '../cells/coordinates';
import { spansFloors } from '../cells/levels';
import { readName } from '../cells/names';
import { type DecimalMark, isBlank, readMeters } from '../cells/numbers';
import { FileError, RowError, quoted } from '../file-error';
import { Findings, checked } from '../findings';
import { GIS_READERS } from '../gis/read-gis';
import { readSheet } from '../read-sheet';
import { type SheetRow, describeColumns } from '../sheet';
import { findAddressColumns, readAddress } from './address-columns';
import { ZONE_HEADINGS, type ZoneMapping, guessZoneColumns } from './columns';
import { geometryToFences } from './fences';
import { PLAIN_FIELDS, type PlainField, isEmptyField, readField, readList } from './fields';
import { type PropertyCells, propertyColumns, propertyReader } from './property-columns';
import { rowGeometry } from './row-geometry';
import { withoutSummaries } from './summary-rows';
import { withoutSwapped } from './swapped';

const LONGEST_NAME = 200;
const MOST_FENCES = 1_000;
const UNPLACED = { type: 'Point', coordinates: [1, 1] };

/** One row of a file. What the file does not speak of is left out, so that an update leaves it alone. */
export interface ZoneDraft {
  row: number;
  fields: Partial<Pick<ZoneFields, PlainField | 'name'>> & { fences: Fence[] };
  /** The venue's name; empty for none. */
  venue?: string;
  /** Each beacon's identity, as `UUID/major/minor` or a MAC address. */
  beacons?: string[];
  properties?: PropertyCells;
  /** The fields that hold their default only because their cell is empty. */
  empty?: PlainField[];
  /** Which of the circles, counted from 0, have the default radius because the file gives none. */
  unsized?: number[];
  /** In a list of addresses. Its circle is then at `UNPLACED`, for the server to move. */
  address?: string;
}

export interface ZoneFile extends Pick<
  ZoneImportResult,
  'format' | 'columns' | 'mapping' | 'propertyColumns' | 'rejected' | 'warnings'
> {
  drafts: ZoneDraft[];
  /** Empty unless the file has addresses in place of coordinates. */
  addressColumns: string[];
  /** What identifies each rejected row, since its zone is not missing from the file. */
  rejectedPlaces: { externalId?: string; name?: string }[];
  /** `radar` identifies a zone by tag and external id. An `export` of ours may hold zones that came from there. */
  origin: 'radar' | 'export' | 'other';
}

interface Reading {
  addressColumns: string[];
  mapping: ZoneMapping;
  mark: DecimalMark;
  options: ZoneImportOptions;
  findings: Findings;
  readProperties: ReturnType<typeof propertyReader>;
}

function readFences(
  row: SheetRow,
  { mapping, mark, options, findings, addressColumns }: Reading,
): { fences: Fence[]; unsized: number[] } {
  const unsized: number[] = [];
  let circles = 0;
  const note = (text: string): void => findings.note(row.row, text);
  const swap = options.swapCoordinates ?? false;
  const geometry = addressColumns.length > 0 ? UNPLACED : rowGeometry(row, mapping, swap, note);
  if (geometry === null) return { fences: [], unsized };
  const radii = (cellOf(row, mapping.radius) ?? '').split(';');
  const nextRadius = (): number => {
    const circle = circles++;
    const text = (radii.length > 1 ? radii.shift() : radii[0])?.trim();
    if (/^[1-9]\d{0,2}[.,]\d{3}$/.test(text ?? '') && text?.includes(mark === '.' ? ',' : '.')) {
      note(`In a radius such as 1${mark === '.' ? ',' : '.'}500, the mark was read as separating thousands`);
    }
    if (text && !isBlank(text)) return readMeters(text, 'Radius', mapping.radius ?? '', mark);
    unsized.push(circle);
    return options.radiusMeters ?? DEFAULT_RADIUS_METERS;
  };
  const types = readList(cellOf(row, mapping.fenceTypes) ?? '');
  const fences = geometryToFences(geometry, { nextRadius, types, swap, note });
  if (fences.length > MOST_FENCES)
    throw new RowError('A zone can have at most 1,000 fences; split it into several');
  return { fences, unsized };
}

function nameOf(row: SheetRow, mapping: ZoneMapping): string | undefined {
  const text = cellOf(row, mapping.name);
  return mapping.fenceTypes ? text : readName(text);
}

function readDraft(row: SheetRow, reading: Reading): ZoneDraft {
  if (row.problem) throw new RowError(row.problem);
  const { mapping, mark, findings } = reading;
  const { fences, unsized } = readFences(row, reading);
  const fields: ZoneDraft['fields'] = { fences };
  const beaconList = cellOf(row, mapping.beacons);
  const beacons = beaconList === undefined ? undefined : readList(beaconList);
  if (fields.fences.length === 0 && !beacons?.length) {
    throw new RowError('It has no position or shape');
  }
  const name = nameOf(row, mapping);
  if (name && name.length > LONGEST_NAME)
    findings.note(row.row, `Names were cut to ${LONGEST_NAME} characters`);
  if (name) fields.name = checked(zoneInputSchema.shape.name, name.slice(0, LONGEST_NAME));
  const empty: PlainField[] = [];
  for (const field of PLAIN_FIELDS) {
    const text = cellOf(row, mapping[field]);
    if (text === undefined) continue;
    if (isEmptyField(field, text)) empty.push(field);
    const read = (): unknown => readField(field, text, mark);
    // Without its external id, the row would make a twin of the zone that it is meant to update.
    const value = field === 'externalId' ? read() : findings.optional(row.row, read);
    if (value !== undefined) Object.assign(fields, { [field]: value });
    if (field === 'floor' && spansFloors(text, mark)) {
      findings.note(row.row, 'A zone on several floors was given no floor, so it counts on every floor');
    }
  }
  const properties = reading.readProperties(row, (text) => findings.note(row.row, text));
  const address = reading.addressColumns.length > 0 ? readAddress(row, reading.addressColumns) : undefined;
  return {
    row: row.row,
    address,
    fields,
    venue: cellOf(row, mapping.venue),
    beacons,
    properties,
    empty,
    unsized,
  };
}

function withoutRepeatedIds(
  drafts: ZoneDraft[],
  origin: ZoneFile['origin'],
  findings: Findings,
): ZoneDraft[] {
  if (origin === 'export') return drafts;
  const firstRows = new Map<string, number>();
  return drafts.filter(({ row, fields: { externalId, tags, name } }) => {
    if (!externalId) return true;
    const identity = JSON.stringify([externalId, origin === 'radar' && tags]);
    const first = firstRows.get(identity);
    if (first) findings.reject(row, `Row ${first} has the same external id, ${quoted(externalId)}`, name);
    else firstRows.set(identity, row);
    return !first;
  });
}

/** Reads a file of places. Each feature or row is one zone, however many fences it has. */
export async function readZones(bytes: Uint8Array, options: ZoneImportOptions = {}): Promise<ZoneFile> {
  const sheet = await readSheet(bytes, {
    isHeading: headingTest(ZONE_HEADINGS),
    encoding: options.encoding,
    ...GIS_READERS,
  });
  const mapping = guessZoneColumns(sheet, options.mapping, options.swapCoordinates);
  sheet.rows = withoutSummaries(sheet, mapping);
  const findings = new Findings(sheet.layout === 'features' ? 'feature' : 'row');
  const mark = decimalMarkOf(sheet, mapping.lat);
  const placed = sheet.layout === 'features' || mapping.geometry || (mapping.lat && mapping.lon);
  const addressColumns = placed ? [] : findAddressColumns(sheet, options.addressColumns);
  // A zone keeps its address, which is how the next list tells that the store has not moved.
  const skipped = options.skipColumns?.filter((column) => !addressColumns.includes(column));
  const kept = propertyColumns(sheet, mapping, skipped);
  const reading = {
    addressColumns,
    mapping,
    options,
    findings,
    mark,
    readProperties: propertyReader(sheet, kept, mapping, mark),
  };
  const isReadable = placed || addressColumns.length > 0;
  if (!isReadable) {
    const message = `No columns with a latitude and longitude, a shape or an address were found among ${listColumns(sheet)}. Choose them, or add them to the file.`;
    // A dry run goes on, so that the columns can be shown and chosen.
    if (!options.dryRun) throw new FileError(message);
    sheet.warnings.push(message);
  }
  const read = (isReadable || mapping.beacons ? sheet.rows : []).flatMap(
    (row) => findings.attempt(row.row, nameOf(row, mapping), () => readDraft(row, reading)) ?? [],
  );
  const fromRadar = /^tag$/i.test(mapping.tags ?? '') && /^ext/i.test(mapping.externalId ?? '');
  const origin = mapping.fenceTypes ? 'export' : fromRadar ? 'radar' : 'other';
  const drafts = withoutRepeatedIds(withoutSwapped(read, findings, sheet.warnings), origin, findings);
  const rejectedRows = new Set(findings.rejected.map(({ row }) => row));
  const rejectedPlaces = sheet.rows
    .filter(({ row }) => rejectedRows.has(row))
    .map((row) => ({ externalId: cellOf(row, mapping.externalId), name: cellOf(row, mapping.name) }));
  return {
    drafts,
    addressColumns,
    rejectedPlaces,
    origin,
    format: sheet.format,
    columns: describeColumns(sheet),
    mapping: fullMapping(ZONE_COLUMNS, mapping),
    propertyColumns: kept,
    rejected: findings.rejected.sort((a, b) => a.row - b.row),
    warnings: [...sheet.warnings, ...findings.warnings],
  };
}
