// The columns that mean nothing else are a zone's properties.

import * as z from 'zod';
import type { PropertyValue } from '../../model/device';
import { MOST_ZONE_PROPERTIES } from '../../model/zone';
import { cellOf, headingTest, unusedColumns } from '../cells/columns';
import type { DecimalMark } from '../cells/numbers';
import {
  type PropertyType,
  guessPropertyType,
  propertyCell,
  propertyType,
  readProperty,
} from '../cells/properties';
import { quoted } from '../file-error';
import type { Sheet, SheetRow } from '../sheet';
import { ZONE_HEADINGS, type ZoneMapping } from './columns';

const LONGEST_NAME = 100;
const LONGEST_TEXT = 1_000;
const PREFIX = 'properties.';
const isHeading = headingTest(ZONE_HEADINGS);
const typesSchema = z.record(z.string(), z.enum(['text', 'number', 'boolean', 'date']));

/** A property called "radius" must not be read back as the radius. */
export function propertyHeading(name: string): string {
  return isHeading(name) || name.startsWith(PREFIX) ? PREFIX + name : name;
}

function propertyName(heading: string): string {
  return (heading.startsWith(PREFIX) ? heading.slice(PREFIX.length) : heading).slice(0, LONGEST_NAME).trim();
}

/** The cell in which an export names the types that its other cells would not show, such as that of the text "12". */
export function writePropertyTypes(properties: Record<string, PropertyValue>): string {
  const unclear = Object.entries(properties)
    .filter(([name, value]) => guessPropertyType(name, [String(propertyCell(value))]) !== propertyType(value))
    .map(([name, value]) => [name, propertyType(value)]);
  return unclear.length > 0 ? JSON.stringify(Object.fromEntries(unclear)) : '';
}

function readPropertyTypes(text: string | undefined): Map<string, PropertyType> {
  try {
    return new Map(text ? Object.entries(typesSchema.parse(JSON.parse(text))) : []);
  } catch {
    return new Map();
  }
}

/** Columns with no heading have no name to be kept under. */
export function propertyColumns(sheet: Sheet, mapping: ZoneMapping, skipped: string[] = []): string[] {
  const columns = (sheet.layout === 'bare' ? [] : unusedColumns(sheet, mapping)).filter(
    (column) => !skipped.includes(column) && !['', '__proto__'].includes(propertyName(column)),
  );
  // The zones of an export may each have different ones.
  if (columns.length <= MOST_ZONE_PROPERTIES || mapping.propertyTypes) return columns;
  sheet.warnings.push(`Only the first ${MOST_ZONE_PROPERTIES} other columns were kept as properties.`);
  return columns.slice(0, MOST_ZONE_PROPERTIES);
}

/** Null stands for an empty cell. */
export type PropertyCells = Record<string, PropertyValue | null>;

export function propertyReader(
  sheet: Sheet,
  columns: string[],
  { propertyTypes }: ZoneMapping,
  mark: DecimalMark,
): (row: SheetRow, note: (text: string) => void) => PropertyCells {
  const typed = columns.map((column) => {
    const name = propertyName(column);
    const texts = sheet.rows.flatMap((row) => row.cell(column) || []);
    return { column, name, type: guessPropertyType(name, texts, mark) };
  });
  return (row, note) => {
    const stated = readPropertyTypes(cellOf(row, propertyTypes));
    const cells: PropertyCells = {};
    for (const { column, name, type } of typed) {
      const text = row.cell(column);
      if (text === undefined) continue;
      if (text.length > LONGEST_TEXT) {
        note(`${quoted(column)} was not kept where it is longer than 1,000 characters`);
        continue;
      }
      const own = propertyTypes ? (stated.get(name) ?? guessPropertyType(name, [text], mark)) : type;
      cells[name] = text ? readProperty(text, own, mark) : null;
    }
    return cells;
  };
}
