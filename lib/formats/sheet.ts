import type { FileColumn, FileFormat } from '../model/import';

/** A row of a table, or a feature of a map file. */
export interface SheetRow {
  /** As a spreadsheet numbers rows, or a feature's place counted from 1. */
  row: number;
  /** Trimmed text. Undefined when a feature has no such property. */
  cell(column: string): string | undefined;
  /** A feature's GeoJSON geometry, unchecked. */
  geometry?: unknown;
  /** Why the row cannot be used, if that is known already. */
  problem?: string;
}

/** Every format is read into this, so that columns are guessed and values are parsed in one place. */
export interface Sheet {
  format: FileFormat;
  /** `bare` is a table with no header, whose columns are numbered. */
  layout: 'table' | 'bare' | 'features';
  delimiter?: string;
  /** The format records one device, so naming none is no cause for a warning. */
  isOneTrack?: boolean;
  columns: string[];
  rows: SheetRow[];
  warnings: string[];
}

export const MOST_COLUMNS = 500;
const ROWS_SAMPLED = 200;

/** The database can store neither NUL nor half a surrogate pair. */
export function cleanText(text: string): string {
  return text.replace(/[\0\p{Cs}]/gu, '').trim();
}

/** The values that a column has in the first rows, without the empty ones. */
export function samplesOf({ rows }: Sheet, column: string): string[] {
  return rows.slice(0, ROWS_SAMPLED).flatMap((row) => row.cell(column) || []);
}

export function describeColumns(sheet: Sheet): FileColumn[] {
  return sheet.columns.map((name) => ({
    name,
    samples: samplesOf(sheet, name)
      .slice(0, 3)
      .map((text) => text.slice(0, 100)),
  }));
}

export interface Feature {
  properties: Map<string, unknown>;
  geometry?: unknown;
  /** The coordinate system that the file declares for it, as a code or as WKT, unless that is WGS 84. */
  system?: string;
  problem?: string;
}

function propertyText(value: unknown): string | undefined {
  if (value === undefined) return undefined;
  if (value === null) return '';
  return cleanText(typeof value === 'object' ? JSON.stringify(value) : String(value));
}

export function featureSheet(format: FileFormat, features: Feature[], warnings: string[] = []): Sheet {
  const columns = new Set<string>();
  for (const { properties } of features) {
    for (const name of properties.keys()) if (columns.size < MOST_COLUMNS) columns.add(name);
  }
  const rows = features.map(({ properties, geometry, problem }, index): SheetRow => ({
    geometry,
    problem,
    row: index + 1,
    cell: (column) => propertyText(properties.get(column)),
  }));
  return { format, layout: 'features', columns: [...columns], rows, warnings };
}
