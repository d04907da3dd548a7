import { tagsSchema } from '../../model/common';
import { type DevicePatch, deviceIdSchema, devicePatchSchema, propertyNameSchema } from '../../model/device';
import { DEVICE_COLUMNS, type DeviceImportOptions, type DeviceImportResult } from '../../model/device-import';
import { cellOf, fullMapping, listColumns } from '../cells/columns';
import { isBlank } from '../cells/numbers';
import { type PropertyType, propertyType } from '../cells/properties';
import { FileError, RowError, quoted } from '../file-error';
import { Findings, checked } from '../findings';
import { readSheet } from '../read-sheet';
import { type Sheet, type SheetRow, describeColumns } from '../sheet';
import { readList } from '../zones/fields';
import { type DeviceMapping, guessDeviceColumns, isDeviceHeading, otherColumns } from './columns';
import { readLanguage } from './language';
import { type PropertyColumn, plainCell, propertyColumn } from './property-column';

const MOST_PROPERTIES = 200;
const LONGEST_TEXT = 1_000;
const TYPE_NAMES = {
  text: 'text',
  number: 'a number',
  boolean: 'yes or no',
  date: 'a date such as 2026-06-01',
};

/** One row of a file. It has a device id, or else the alias by which to find its devices. */
export interface DeviceDraft {
  row: number;
  deviceId?: string;
  alias?: string;
  /** Only what the row speaks of. */
  patch: DevicePatch;
}

export interface DeviceFile extends Pick<
  DeviceImportResult,
  'format' | 'columns' | 'mapping' | 'propertyColumns' | 'propertyTypes' | 'rejected' | 'warnings'
> {
  drafts: DeviceDraft[];
  /** The only key is a column headed just "id", which may hold aliases. */
  hasVagueIds: boolean;
}

export type DeviceReadOptions = DeviceImportOptions & { knownTypes?: ReadonlyMap<string, PropertyType> };

interface Reading {
  mapping: DeviceMapping;
  properties: PropertyColumn[];
  options: DeviceImportOptions;
  findings: Findings;
}

function readKey(row: SheetRow, column: string | null | undefined): string | undefined {
  const text = plainCell(cellOf(row, column));
  if (text && /^\d[.,]\d+E\+\d+$/i.test(text))
    throw new RowError(
      `A spreadsheet has rounded the id to ${quoted(text)}; format the column as text and export it again`,
    );
  return text && !/^(null|#n\/a|\\N)$/i.test(text) ? text : undefined;
}

function readProperties(
  row: SheetRow,
  { properties, options, findings }: Reading,
): DevicePatch['properties'] {
  const values: DevicePatch['properties'] = {};
  for (const { column, type, read } of properties) {
    const text = plainCell(row.cell(column));
    if (text === undefined) continue;
    if (text.length > LONGEST_TEXT) throw new RowError(`${quoted(column)} is longer than 1,000 characters`);
    const value = read(text);
    if (value !== null && propertyType(value) !== type)
      findings.note(
        row.row,
        `${quoted(column)} is ${TYPE_NAMES[type]} on other devices, but was kept as text where it does not read as that`,
      );
    if (value !== null || options.keepIfEmpty === false) values[column] = value;
  }
  return values;
}

function readDraft(row: SheetRow, reading: Reading): DeviceDraft {
  if (row.problem) throw new RowError(row.problem);
  const { mapping, options, findings } = reading;
  const [deviceId, alias] = [readKey(row, mapping.deviceId), readKey(row, mapping.alias)];
  if (!deviceId && !alias) throw new RowError('It has neither a device id nor an alias');
  const patch: DevicePatch = { properties: readProperties(row, reading) };
  if (deviceId) checked(deviceIdSchema, deviceId, 'Device id');
  if (deviceId && alias) patch.alias = checked(devicePatchSchema.shape.alias, alias, 'Alias');
  const listed = cellOf(row, mapping.tags);
  const tags = checked(
    tagsSchema,
    [...readList(listed ?? ''), ...(options.tag ? [options.tag] : [])],
    'Tags',
  );
  patch[options.replaceTags && listed !== undefined ? 'tags' : 'addTags'] = tags;
  const language = cellOf(row, mapping.language);
  if (language && !isBlank(language)) {
    patch.language = readLanguage(language);
    if (!patch.language)
      findings.note(
        row.row,
        'The language was left as it is where it is not one such as fr, fr-CA or French',
      );
  } else if (language !== undefined && options.keepIfEmpty === false) patch.language = null;
  return { row: row.row, deviceId, alias, patch };
}

function keptColumns(sheet: Sheet, mapping: DeviceMapping, skipped: string[] = []): string[] {
  const columns = (sheet.layout === 'bare' ? [] : otherColumns(sheet, mapping)).filter((column) => {
    if (skipped.includes(column)) return false;
    const isName = column !== '__proto__' && propertyNameSchema.safeParse(column).success;
    if (!isName)
      sheet.warnings.push(`${quoted(column)} was left out, because a property cannot have that name.`);
    return isName;
  });
  if (columns.length > MOST_PROPERTIES)
    sheet.warnings.push(`Only the first ${MOST_PROPERTIES} other columns were kept as properties.`);
  return columns.slice(0, MOST_PROPERTIES);
}

/** A spreadsheet's last row may sum up the others, and is no customer. */
function dropTotal(sheet: Sheet, keyColumn: string | null | undefined): void {
  const last = sheet.rows.at(-1);
  const key = (last && cellOf(last, keyColumn)) ?? '';
  if (!last || sheet.rows.length < 2 || !/^((grand )?totals?|sum|average):?$/i.test(key)) return;
  sheet.rows.pop();
  sheet.warnings.push(`Skipped row ${last.row}, which sums up other rows: ${quoted(key)}.`);
}

/** Reads a customer list. */
export async function readDevices(bytes: Uint8Array, options: DeviceReadOptions = {}): Promise<DeviceFile> {
  const sheet = await readSheet(bytes, { isHeading: isDeviceHeading, encoding: options.encoding });
  const mapping = guessDeviceColumns(sheet, options.mapping);
  const hasKey = Boolean(mapping.deviceId ?? mapping.alias);
  if (!hasKey) {
    const message = `No column for the device id or the alias was found among ${listColumns(sheet)}. Choose one, or add a header.`;
    // A dry run goes on, so that the columns can be shown and chosen.
    if (!options.dryRun) throw new FileError(message);
    sheet.warnings.push(message);
  }
  dropTotal(sheet, mapping.deviceId ?? mapping.alias);
  const propertyColumns = keptColumns(sheet, mapping, options.skipColumns);
  const properties = propertyColumns.map((column) =>
    propertyColumn(sheet, column, options.knownTypes?.get(column)),
  );
  const findings = new Findings();
  const reading = { mapping, properties, options, findings };
  const nameOf = (row: SheetRow): string | undefined =>
    cellOf(row, mapping.alias) || cellOf(row, mapping.deviceId);
  return {
    drafts: (hasKey ? sheet.rows : []).flatMap(
      (row) => findings.attempt(row.row, nameOf(row), () => readDraft(row, reading)) ?? [],
    ),
    hasVagueIds: !mapping.alias && !options.mapping?.deviceId && /^id$/i.test(mapping.deviceId ?? ''),
    format: sheet.format,
    columns: describeColumns(sheet),
    mapping: fullMapping(DEVICE_COLUMNS, mapping),
    propertyColumns,
    propertyTypes: Object.fromEntries(properties.map(({ column, type }) => [column, type])),
    rejected: findings.rejected,
    warnings: [...sheet.warnings, ...findings.warnings],
  };
}
