import Papa from 'papaparse';
import { FileError } from '../file-error';

/** On a tie the first wins, because commas also turn up in decimals and addresses. */
const DELIMITERS = ['\t', ';', '|', ','];
const ROWS_SAMPLED = 60;

/** How many of the first rows have the commonest number of cells, other than one. */
function regularity(text: string, delimiter: string): number {
  const { data } = Papa.parse<string[]>(text, { delimiter, newline: '\n', preview: ROWS_SAMPLED });
  const rowsByWidth = new Map<number, number>();
  for (const { length } of data) if (length > 1) rowsByWidth.set(length, (rowsByWidth.get(length) ?? 0) + 1);
  return Math.max(0, ...rowsByWidth.values());
}

function guessDelimiter(text: string): string {
  const scores = DELIMITERS.map((delimiter) => regularity(text.slice(0, 2_000_000), delimiter));
  const best = Math.max(...scores);
  const tied = DELIMITERS.filter((_, index) => best > 0 && scores[index] === best);
  const unquoted = text.slice(0, 100_000).replace(/"[^"]*"/g, '');
  return tied.find((delimiter) => unquoted.includes(delimiter)) ?? tied[0] ?? ',';
}

/** People type `a, "b, c"`, but CSV knows a quote only straight after the delimiter. */
function closeUpQuotes(text: string, delimiter: string): string {
  if (!text.includes(`${delimiter} "`)) return text;
  const quotedCell = new RegExp(
    `(?<=^|[${delimiter}]) *("[^"]*(?:""[^"]*)*")(?= *(?:[${delimiter}]|$))`,
    'gm',
  );
  return text.replace(quotedCell, '$1');
}

const QUOTED_LINE = /^"([^"\n]*(?:""[^"\n]*)*)"[,;\t]*$/gm;

/**
 * A spreadsheet that opens a file with the wrong separator takes each line for one cell, and saves it in quotes.
 * A true table of one column is told apart by its first line, or by holding shapes.
 */
function unquoteLines(text: string): string {
  const inner = (cell: string): string => cell.replaceAll('""', '"');
  const start = text.slice(0, 200_000).trimStart();
  if (text.search(QUOTED_LINE) < 0 || /^"(\[|\{|[a-z\d=; ]+\(+ ?-?\d)/i.test(start)) return text;
  const opened = start.replace(QUOTED_LINE, (_, cell: string) => inner(cell)).replace(/;+$/gm, '');
  const delimiter = guessDelimiter(opened);
  const widthOf = (line: string): number =>
    Papa.parse<string[]>(line, { delimiter, preview: 1 }).data[0]?.length ?? 0;
  const widths = opened.split('\n', ROWS_SAMPLED).map(widthOf);
  const width = widths[0] ?? 0;
  if (width < 2 || widths.filter((other) => other === width).length * 2 < widths.length) return text;
  const unquoted = text.replace(QUOTED_LINE, (line, cell: string) =>
    widthOf(inner(cell)) === width ? inner(cell) : line,
  );
  // Its own separator then pads the lines that it did not quote.
  return unquoted !== text && delimiter === ',' && /";+$/m.test(start)
    ? unquoted.replace(/;+$/gm, '')
    : unquoted;
}

/** The cells of delimited text, row by row. `onRow` may throw to stop early. Returns the delimiter. */
export function parseCsv(source: string, onRow: (cells: string[]) => void): string {
  const declared = /^"?sep=([\t;|,])"?\n/i.exec(source);
  const text = unquoteLines(source.slice(declared?.[0].length ?? 0));
  const delimiter = declared?.[1] ?? guessDelimiter(text);
  let row = 0;
  Papa.parse<string[]>(closeUpQuotes(text, delimiter), {
    delimiter,
    newline: '\n',
    step: ({ data, errors }) => {
      row++;
      // A stray quote swallows the rows after it, and those must not vanish unnoticed.
      if (errors.length > 0 && data.some((cell) => cell.trim().includes('\n'))) {
        throw new FileError(`Row ${row} has a quotation mark that is never closed; close it or remove it.`);
      }
      onRow(data);
    },
  });
  return delimiter;
}

const FORMULA = /^'*[=+\-@\t\r]/;

/** Undoes the apostrophe with which `writeCsv` keeps a spreadsheet from running a cell. */
export function unguardCell(text: string): string {
  return text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text;
}

export type CsvCell = string | number | boolean | null | undefined;

/** One line of CSV, with its line end. No cell of it runs as a formula. */
export function csvLine(cells: readonly CsvCell[]): string {
  const quotes = (cell: unknown): boolean => typeof cell === 'string' && /[;\t|]/.test(cell);
  return `${Papa.unparse([cells], { escapeFormulae: FORMULA, quotes })}\r\n`;
}

/** A whole CSV file. The byte-order mark tells Excel that it is UTF-8. */
export function writeCsv(header: readonly string[], rows: readonly (readonly CsvCell[])[]): string {
  return `\ufeff${csvLine(header)}${rows.map(csvLine).join('')}`;
}
