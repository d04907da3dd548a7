import { mkdir, readFile, readdir, rename, rm, rmdir, stat, writeFile } from 'node:fs/promises';
import path from 'node:path';
import * as z from 'zod';
import type { App } from '../../../model/app';
import { DAY_MS } from '../../../model/time';
import { errorCode } from '../../platform/db/errors';
import { EXPORT_FORMATS, type ExportFormat } from '../../platform/settings';
import { StartupError } from '../../platform/startup-error';
import { dateOf } from '../../reports/history/calendar';

const noteSchema = z.object({
  bytes: z.number(),
  /** The tally of the rows that came from the database. */
  rows: z.number(),
  sum: z.number(),
  /** How many more were kept from earlier exports, and how many erasures those have been cleared of. */
  kept: z.number(),
  erasures: z.number(),
  exportedAt: z.number(),
});
export type Note = z.infer<typeof noteSchema>;

const notesSchema = z.object({ appCreatedAt: z.string(), files: z.record(z.string(), noteSchema) });

export interface DayFile {
  path: string;
  format: ExportFormat;
  modifiedAt: number;
  /** What it was made from, unless it has been changed or the notes are lost. */
  note: Note | undefined;
}

function ifMissing<Value>(value: Value): (error: unknown) => Value {
  return (error) => {
    if (errorCode(error) === 'ENOENT') return value;
    throw error;
  };
}

const nameOf = (table: string, day: number): string => `${table}/date=${dateOf(day)}`;

/** One app's files in an export's folder, and its notes on them, which readers of the tables never see. */
export class AppFolder {
  /** Where a file is written until it is whole. */
  readonly partial: string;
  private readonly notesFile: string;
  private notes: z.infer<typeof notesSchema>;

  constructor(
    private readonly dir: string,
    private readonly app: Pick<App, 'id' | 'createdAt'>,
  ) {
    this.notesFile = path.join(dir, '.hereabouts', `app-${app.id}.json`);
    this.partial = path.join(dir, '.hereabouts', `app-${app.id}.partial`);
    this.notes = { appCreatedAt: app.createdAt, files: {} };
  }

  async open(): Promise<void> {
    await mkdir(path.dirname(this.notesFile), { recursive: true });
    const text = await readFile(this.notesFile, 'utf8').catch(ifMissing(''));
    // Without its notes, an export only takes longer.
    this.notes = await Promise.resolve()
      .then(() => notesSchema.parse(JSON.parse(text)))
      .catch(() => this.notes);
    // All the devices of such an app would be taken for erased.
    if (this.notes.appCreatedAt !== this.app.createdAt)
      throw new StartupError(
        `${this.dir} holds app ${this.app.id} of another database; choose another folder.`,
      );
    await this.saveNotes();
  }

  /** The days for which the table has a folder. */
  async days(table: string): Promise<number[]> {
    const names = await readdir(path.join(this.dir, table)).catch(ifMissing([]));
    return names.flatMap((name) => {
      const day = Date.parse(name.slice('date='.length)) / DAY_MS;
      return Number.isInteger(day) && `${table}/${name}` === nameOf(table, day) ? day : [];
    });
  }

  /** Newest first. There are two only if a change of format was cut short. */
  async files(table: string, day: number): Promise<DayFile[]> {
    const files: DayFile[] = [];
    const note = this.notes.files[nameOf(table, day)];
    for (const format of EXPORT_FORMATS) {
      const file = this.pathOf(table, day, format);
      const found = await stat(file).catch(ifMissing(null));
      if (found)
        files.push({
          path: file,
          format,
          modifiedAt: found.mtimeMs,
          note: note?.bytes === found.size ? note : undefined,
        });
    }
    return files.sort((a, b) => b.modifiedAt - a.modifiedAt);
  }

  /** Makes the partial file the day's only one. */
  async replace(table: string, day: number, format: ExportFormat, note: Omit<Note, 'bytes'>): Promise<void> {
    const file = this.pathOf(table, day, format);
    await mkdir(path.dirname(file), { recursive: true });
    await rename(this.partial, file);
    for (const other of EXPORT_FORMATS)
      if (other !== format) await rm(this.pathOf(table, day, other), { force: true });
    await this.note(table, day, { ...note, bytes: (await stat(file)).size });
  }

  async remove(table: string, day: number): Promise<void> {
    for (const format of EXPORT_FORMATS) await rm(this.pathOf(table, day, format), { force: true });
    // It stays if another app has a file in it.
    await rmdir(path.join(this.dir, nameOf(table, day))).catch(() => undefined);
    await this.note(table, day, undefined);
  }

  note(table: string, day: number, note: Note | undefined): Promise<void> {
    if (note) this.notes.files[nameOf(table, day)] = note;
    else Reflect.deleteProperty(this.notes.files, nameOf(table, day));
    return this.saveNotes();
  }

  private async saveNotes(): Promise<void> {
    await writeFile(`${this.notesFile}.new`, JSON.stringify(this.notes));
    await rename(`${this.notesFile}.new`, this.notesFile);
  }

  private pathOf(table: string, day: number, format: ExportFormat): string {
    return path.join(this.dir, nameOf(table, day), `app-${this.app.id}.${format}`);
  }
}
