/** A time is in epoch milliseconds. */
export type Cell = string | number | boolean | null;
export type Row = Cell[];

export interface Column {
  name: string;
  type: 'integer' | 'number' | 'boolean' | 'text' | 'timestamp';
  /** Its value, from the table's `source`. */
  sql: string;
  /** For what SQL cannot write. */
  convert?: (text: string) => Cell;
}

export interface Table {
  name: string;
  columns: Column[];
  /**
   * What follows `from`, for the app `$1`. `within` gives the condition for the rows that are wanted, from a row's time
   * and, where no index leads to that, its id.
   */
  source(within: (time: string, id?: string) => string): string;
  /** The time by which a row is filed. */
  time: string;
  /** The id that `within` was given. */
  id?: string;
  order: string;
  /** How many rows may be in memory at once. */
  batchRows: number;
  /**
   * For history, which retention removes: whether the database still has the row `old`, from an earlier export. That has
   * the `id` as text, `device_id` and `at`.
   */
  stillHeld?: string;
}

export interface FileFormat {
  /** The file's contents, piece by piece. */
  write(columns: Column[], batches: AsyncIterable<Row[]>): AsyncIterable<Uint8Array | string>;
  /** The rows of a file that `write` made. A column that it lacks is null. */
  read(columns: Column[], file: string): AsyncIterable<Row[]>;
}
