import type * as z from 'zod';
import type { RejectedRow } from '../model/import';
import { RowError } from './file-error';

const ROWS_NAMED = 5;
const MOST_NOTES = 50;

export function listRows(rows: number[], unit = 'row'): string {
  const more = rows.length - ROWS_NAMED;
  const named = rows.slice(0, ROWS_NAMED).join(', ');
  return `${unit}${rows.length > 1 ? 's' : ''} ${named}${more > 0 ? ` and ${more.toLocaleString('en')} more` : ''}`;
}

/** Collects what a person should know about a file. The same note about many rows becomes one warning. */
export class Findings {
  readonly rejected: RejectedRow[] = [];
  private readonly notes = new Map<string, number[]>();

  constructor(private readonly unit = 'row') {}

  note(row: number, text: string): void {
    const rows = this.notes.get(text) ?? [];
    if (rows.at(-1) !== row) rows.push(row);
    this.notes.set(text, rows);
  }

  reject(row: number, reason: string, name?: string): void {
    this.rejected.push({ row, reason, ...(name && { name: name.slice(0, 200) }) });
  }

  /** Runs `read` for a row, and rejects the row if that throws a RowError. */
  attempt<Value>(row: number, name: string | undefined, read: () => Value): Value | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof RowError)) throw error;
      this.reject(row, error.message, name);
      return undefined;
    }
  }

  /** Runs `read` for a cell that the row can do without, and only warns if that throws a RowError. */
  optional<Value>(row: number, read: () => Value): Value | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof RowError)) throw error;
      this.note(row, `${error.message.replace(/\.$/, '')}; it was left out`);
      return undefined;
    }
  }

  get warnings(): string[] {
    const rejected = new Set(this.rejected.map(({ row }) => row));
    const all = [...this.notes].flatMap(([text, rows]) => {
      const kept = rows.filter((row) => !rejected.has(row));
      return kept.length > 0 ? [`${text} (${listRows(kept, this.unit)}).`] : [];
    });
    const more = all.length - MOST_NOTES;
    return more > 0 ? [...all.slice(0, MOST_NOTES), `There are ${more} more warnings like these.`] : all;
  }
}

/** The value as the schema gives it back, or a RowError that starts with `label`. */
export function checked<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  label?: string,
): z.output<Schema> {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const message = result.error.issues[0]?.message ?? 'Not valid';
  throw new RowError(label ? `${label}: ${message}` : message);
}
