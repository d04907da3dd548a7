import type { App } from '../../../model/app';
import { DAY_MS } from '../../../model/time';
import type { Database, Tx } from '../../platform/db/database';
import type { ExportFormat } from '../../platform/settings';
import { COPY_SETTINGS } from '../backup/copy';
import { inTurn } from '../schedule/turn';
import { type Target, exportDay } from './export-day';
import { AppFolder } from './folder';
import { type Days, surveyDays } from './queries';
import type { Table } from './table';
import { TABLES } from './tables';

export const EXPORT_LOCK = `hashtextextended('hereabouts export', 0)`;

export const ALL_DAYS: Days = { first: 0, last: Date.parse('9999-12-31') / DAY_MS };

export interface ExportOptions {
  dir: string;
  format: ExportFormat;
  days?: Days;
}

export interface TableResult {
  table: string;
  /** In the files of the chosen days, whether or not those were written anew. */
  rows: number;
  days: number;
  changedDays: number;
}

/** A snapshot lasts for one day's file and no longer, since it holds back the database's cleaning. */
async function inSnapshot<Result>(tx: Tx, work: () => Promise<Result>): Promise<Result> {
  await tx.$client.query(`begin isolation level repeatable read, read only; ${COPY_SETTINGS};
    set local jit = off; set local cursor_tuple_fraction = 1`);
  try {
    return await work();
  } finally {
    await tx.$client.query('rollback');
  }
}

async function exportTable(tx: Tx, target: Target, table: Table, range: Days): Promise<TableResult> {
  const surveyed = await inSnapshot(tx, () => surveyDays(tx, table, target.appId, range));
  const stored = new Map(surveyed.map((found) => [found.day, found]));
  const exported = (await target.folder.days(table.name)).filter(
    (day) => day >= range.first && day <= range.last,
  );
  const result = { table: table.name, rows: 0, days: 0, changedDays: 0 };
  for (const day of [...new Set([...stored.keys(), ...exported])].sort((a, b) => a - b)) {
    const { rows, isChanged } = await inSnapshot(tx, () =>
      exportDay(tx, target, table, day, stored.get(day)),
    );
    result.rows += rows;
    if (rows > 0) result.days++;
    if (isChanged) result.changedDays++;
  }
  return result;
}

/** Brings the app's files in `dir` up to date, on a connection that holds `EXPORT_LOCK`. */
export async function exportApp(
  tx: Tx,
  app: Pick<App, 'id' | 'createdAt'>,
  { dir, format, days = ALL_DAYS }: ExportOptions,
): Promise<TableResult[]> {
  const target = { appId: app.id, folder: new AppFolder(dir, app), format };
  await target.folder.open();
  const results: TableResult[] = [];
  // History of any day may name any zone, so zones are exported whole.
  for (const table of TABLES)
    results.push(await exportTable(tx, target, table, table.stillHeld ? days : ALL_DAYS));
  return results;
}

/** Waits for any other export, wherever it runs. */
export async function exportInTurn(
  db: Database,
  app: Pick<App, 'id' | 'createdAt'>,
  options: ExportOptions,
): Promise<TableResult[]> {
  return (await inTurn(db, { lock: EXPORT_LOCK, waits: true }, (tx) => exportApp(tx, app, options))) ?? [];
}
