import { open, rm, writeFile } from 'node:fs/promises';
import type { Tx } from '../../platform/db/database';
import type { ExportFormat } from '../../platform/settings';
import { StartupError } from '../../platform/startup-error';
import { csv } from './csv';
import type { AppFolder, DayFile } from './folder';
import { parquet } from './parquet';
import { type StoredDay, readDay, readMoment, removedByRetention } from './queries';
import type { FileFormat, Row, Table } from './table';

const FORMATS: Record<ExportFormat, FileFormat> = { parquet, csv };

export interface Target {
  appId: string;
  folder: AppFolder;
  format: ExportFormat;
}

export interface DayResult {
  rows: number;
  isChanged: boolean;
}

async function* earlierRows({ columns }: Table, file: DayFile): AsyncGenerator<Row[]> {
  try {
    yield* FORMATS[file.format].read(columns, file.path);
  } catch (cause) {
    throw new StartupError(
      `${file.path} cannot be read, and may hold rows that the database no longer has; move it away to export that day afresh.`,
      { cause },
    );
  }
}

/** Writes the table's day from the database, with the rows of its earlier file that retention has removed since. */
export async function exportDay(
  tx: Tx,
  { appId, folder, format }: Target,
  table: Table,
  day: number,
  stored: StoredDay | undefined,
): Promise<DayResult> {
  const [earlier, ...others] = await folder.files(table.name, day);
  if (!earlier && !stored) return { rows: 0, isChanged: false };
  const { erasures, now } = await readMoment(tx, appId);
  const was = others.length === 0 && earlier?.format === format ? earlier.note : undefined;
  const isAsStored = was?.rows === (stored?.rows ?? 0) && was.sum === (stored?.sum ?? 0);
  if (isAsStored && (was.kept === 0 || was.erasures === erasures))
    return { rows: was.rows + was.kept, isChanged: false };

  const note = { rows: 0, sum: 0, kept: 0, erasures, exportedAt: now };
  async function* batches(): AsyncGenerator<Row[]> {
    if (earlier && table.stillHeld) {
      const exportedAt = earlier.note?.exportedAt ?? earlier.modifiedAt;
      for await (const rows of earlierRows(table, earlier)) {
        const kept = await removedByRetention(tx, table, appId, rows, exportedAt);
        note.kept += kept.length;
        if (kept.length > 0) yield kept;
      }
    }
    if (stored) yield* readDay(tx, table, appId, stored, note);
  }

  try {
    const file = await open(folder.partial, 'w');
    try {
      await writeFile(file, FORMATS[format].write(table.columns, batches()));
      await file.sync();
    } finally {
      await file.close();
    }
    const rows = note.rows + note.kept;
    // A file that comes out the same stays, so that whatever copies the folder need not copy it again.
    const isSame = was?.rows === note.rows && was.sum === note.sum && was.kept === note.kept;
    if (isSame) await folder.note(table.name, day, { ...was, ...note });
    else if (rows === 0) await folder.remove(table.name, day);
    else await folder.replace(table.name, day, format, note);
    return { rows, isChanged: !isSame };
  } finally {
    await rm(folder.partial, { force: true });
  }
}
