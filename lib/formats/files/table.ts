import { FileError, checkFeatureCount } from '../file-error';
import { listRows } from '../findings';
import { MOST_COLUMNS, type Sheet, type SheetRow, cleanText } from '../sheet';
import { unguardCell } from './csv';

const ROWS_SEARCHED = 30;
/** `POINT (1 2)` would pass for the heading "point" with a note in brackets. */
const SHAPE = /\(\s*-?[\d.]+ -?\d/;

export interface TableOptions {
  /** Whether a cell is a heading that the caller knows. */
  isHeading: (text: string) => boolean;
  /** Tracks may have any number of rows. */
  unlimited?: boolean;
}

interface Line {
  row: number;
  cells: string[];
}

function filled({ cells }: Line): number {
  return cells.filter(Boolean).length;
}

/** Numbers, coordinates, shapes and identifiers are never headings. */
function holdsData({ cells }: Line): boolean {
  return cells.some((cell) => /^[-+−NSEW\s]*\d+[.,°]\s?\d|^\[|\(\s*-?\d|^[\da-f:-]{12,}$/i.test(cell));
}

/** Turns the cells of a CSV file or a worksheet into a sheet, finding the header among any titles. */
export class TableBuilder {
  private readonly lines: Line[] = [];
  private rowCount = 0;

  constructor(private readonly options: TableOptions) {}

  add(rawCells: string[]): void {
    const line = { row: ++this.rowCount, cells: rawCells.map((cell) => unguardCell(cleanText(cell))) };
    if (line.cells.some(Boolean)) this.lines.push(line);
    if (!this.options.unlimited) checkFeatureCount(this.lines.length - ROWS_SEARCHED, 'rows');
  }

  /** Where the table starts, and whether that line is a header. */
  private findStart(): { start: number; hasHeader: boolean } {
    const top = this.lines.slice(0, ROWS_SEARCHED);
    const firstData = top.findIndex((line) => filled(line) > 1 && holdsData(line));
    const above = firstData < 0 ? top : top.slice(0, firstData + 1);
    const known = above.map(
      (line) => line.cells.filter((cell) => !SHAPE.test(cell) && this.options.isHeading(cell)).length,
    );
    const most = Math.max(...known);
    const best = known.indexOf(most);
    if (most >= 2 || (most === 1 && best !== firstData)) return { start: best, hasHeader: true };
    const [before, first] = [top[firstData - 1], top[firstData]];
    if (!first) return { start: 0, hasHeader: !top.slice(0, 1).some(holdsData) };
    const hasHeader = before !== undefined && filled(before) >= filled(first);
    return { start: hasHeader ? firstData - 1 : firstData, hasHeader };
  }

  finish(format: Sheet['format'], warnings: string[]): Sheet {
    const { start, hasHeader } = this.findStart();
    const body = this.lines.slice(hasHeader ? start + 1 : start);
    if (body.length === 0) throw new FileError('The file has no rows of data under its header.');
    if (!this.options.unlimited) checkFeatureCount(body.length, 'rows');
    const headings = hasHeader
      ? (this.lines[start]?.cells ?? [])
      : Array<string>(body.reduce((most, { cells }) => Math.max(most, cells.length), 0)).fill('');

    const indexes = new Map<string, number>();
    for (const [index, heading] of headings.slice(0, MOST_COLUMNS).entries()) {
      if (!heading && !body.some(({ cells }) => cells[index])) continue;
      const name = heading || `Column ${index + 1}`;
      indexes.set(indexes.has(name) ? `${name} (column ${index + 1})` : name, index);
    }

    const rows = body.map(({ row, cells }): SheetRow => ({
      row,
      cell: (column) => cells[indexes.get(column) ?? -1] ?? '',
      problem: cells.slice(headings.length).some(Boolean)
        ? `The row has ${cells.length} cells but the header has ${headings.length}; put quotes around a value that holds the separator`
        : undefined,
    }));
    const titles = this.lines.slice(0, start).map(({ row }) => row);
    return {
      format,
      layout: hasHeader ? 'table' : 'bare',
      columns: [...indexes.keys()],
      rows,
      warnings: start > 0 ? [...warnings, `Skipped ${listRows(titles)}, above the table.`] : warnings,
    };
  }
}
