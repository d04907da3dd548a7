import { createReadStream } from 'node:fs';
import Papa from 'papaparse';
import { csvLine, unguardCell, writeCsv } from '../../../formats/files/csv';
import type { Cell, Column, FileFormat } from './table';

const CHUNK_BYTES = 2 ** 21;

const READERS: Record<Column['type'], (text: string) => Cell> = {
  integer: Number,
  number: Number,
  boolean: (text) => text === 'true',
  text: unguardCell,
  timestamp: Date.parse,
};

/** Where the last whole line ends. A line break within quotes ends none. */
function endOfLines(text: string): number {
  let [end, isQuoted] = [0, false];
  for (const { 0: mark, index } of text.matchAll(/"|\r\n/g)) {
    if (mark === '"') isQuoted = !isQuoted;
    else if (!isQuoted) end = index + mark.length;
  }
  return end;
}

async function* linesOf(file: string): AsyncGenerator<string[][]> {
  let rest = '';
  for await (const chunk of createReadStream(file, { encoding: 'utf8', highWaterMark: CHUNK_BYTES })) {
    const text = rest + (chunk as string);
    const end = endOfLines(text);
    rest = text.slice(end);
    yield Papa.parse<string[]>(text.slice(0, end), { delimiter: ',', newline: '\r\n', skipEmptyLines: true })
      .data;
  }
  if (rest) throw new Error('Expected the last line to end');
}

export const csv: FileFormat = {
  async *write(columns, batches) {
    yield writeCsv(
      columns.map(({ name }) => name),
      [],
    );
    const shown = (cell: Cell, index: number): Cell =>
      typeof cell === 'number' && columns[index]?.type === 'timestamp' ? new Date(cell).toISOString() : cell;
    for await (const rows of batches) yield rows.map((row) => csvLine(row.map(shown))).join('');
  },

  async *read(columns, file) {
    let header: string[] | undefined;
    for await (const lines of linesOf(file)) {
      header ??= lines.shift();
      const places = columns.map(({ name }) => header?.indexOf(name) ?? -1);
      const rows = lines.map((line) =>
        columns.map(({ type }, index) => {
          const text = line[places[index] ?? -1];
          return text ? READERS[type](text) : null;
        }),
      );
      // A spreadsheet that has saved the file may have changed its separator, or how times are written.
      if (places[0] !== 0 || rows.some((row) => row.some(Number.isNaN)))
        throw new Error('Expected the columns and values that were exported');
      yield rows;
    }
  },
};
