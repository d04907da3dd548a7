import { DAY_MS, parseInstant } from '../model/time';
import { listApps } from '../server/catalog/apps/queries';
import { ALL_DAYS, exportInTurn } from '../server/operations/warehouse/export-app';
import { type ExportFormat, readSettings } from '../server/platform/settings';
import { StartupError } from '../server/platform/startup-error';
import { explain } from './explain';
import { withDatabase } from './with-database';

interface ExportOptions {
  app: string;
  from?: string;
  to?: string;
  format: ExportFormat;
}

function readDay(flag: string, text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  const time = /^\d{4}-\d\d-\d\d$/.test(text) ? parseInstant(text) : null;
  if (time !== null) return time / DAY_MS;
  throw new StartupError(`${flag} must be a day such as 2026-03-31, not ${JSON.stringify(text)}.`);
}

const counted = (count: number, noun: string): string =>
  `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;

export async function exportTables(dir: string, { app: id, from, to, format }: ExportOptions): Promise<void> {
  const days = {
    first: readDay('--from', from) ?? ALL_DAYS.first,
    last: readDay('--to', to) ?? ALL_DAYS.last,
  };
  if (days.first > days.last) throw new StartupError(`--from ${from} is after --to ${to}.`);
  if (!dir.trim()) throw new StartupError('Name a folder to export to.');
  const results = await withDatabase(readSettings(process.env), async (db) => {
    const apps = await listApps(db, null);
    const app = apps.find((known) => known.id === id);
    if (app) return exportInTurn(db, app, { dir, format, days }).catch(explain(`export to ${dir}`));
    const choices = apps.map((known) => `${known.id} (${known.name})`).join(', ');
    throw new StartupError(
      `There is no app with the id ${JSON.stringify(id)}; ${choices ? `choose from ${choices}` : 'this database has none, so check DATA_DIR or DATABASE_URL'}.`,
    );
  });
  console.log(`Exported app ${id} to ${dir}, by day in UTC.`);
  for (const { table, rows, days: files, changedDays } of results)
    console.log(
      `  ${table.padEnd(10)} ${counted(rows, 'row')} in ${counted(files, 'day')}, ${changedDays} changed`,
    );
}
