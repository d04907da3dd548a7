import readXlsxFile from 'read-excel-file/universal';
import { FileError, quoted } from '../file-error';
import type { Sheet } from '../sheet';
import { TableBuilder, type TableOptions } from './table';

/** A date cell is a wall-clock time with no zone, so it is written without one. */
function cellText(value: unknown): string {
  if (!(value instanceof Date)) return String(value ?? '');
  return Number.isNaN(value.getTime()) ? '' : value.toISOString().slice(0, -1);
}

/** Reads the worksheet with the most known headings, since a cover sheet often comes first. */
export async function readXlsx(bytes: Uint8Array, options: TableOptions): Promise<Sheet> {
  const all = await readXlsxFile(new Uint8Array(bytes).buffer).catch(() => {
    throw new FileError('The workbook is damaged; open it in a spreadsheet and save it again.');
  });
  const worksheets = all.filter(({ data }) => data.length > 0);
  const known = worksheets.map(({ data }) =>
    Math.max(...data.slice(0, 30).map((cells) => cells.map(cellText).filter(options.isHeading).length)),
  );
  const chosen = worksheets[known.indexOf(Math.max(...known))];
  if (!chosen) throw new FileError('The workbook is empty.');
  const table = new TableBuilder(options);
  for (const cells of chosen.data) table.add(cells.map(cellText));
  const others = worksheets.filter((other) => other !== chosen).map(({ sheet }) => quoted(sheet));
  const skipped = `Only the sheet ${quoted(chosen.sheet)} was read, not ${others.join(', ')}.`;
  return table.finish('xlsx', others.length > 0 ? [skipped] : []);
}
