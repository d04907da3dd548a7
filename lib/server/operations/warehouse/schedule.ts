import { DAY_MS, MINUTE_MS } from '../../../model/time';
import { listApps } from '../../catalog/apps/queries';
import type { Settings } from '../../platform/settings';
import type { Run } from '../schedule/record';
import { Schedule, type ScheduleNeeds } from '../schedule/schedule';
import { EXPORT_LOCK, exportApp } from './export-app';

/** Leaves time for the last rows of the day before to arrive. */
const AFTER_MIDNIGHT_MS = 15 * MINUTE_MS;

interface Exported extends Run {
  folder: string;
  format: string;
  apps: number;
  rows: number;
}

export type Exports = Schedule<Exported>;

export function nextExportAfter(time: number): number {
  return (Math.floor((time - AFTER_MIDNIGHT_MS) / DAY_MS) + 1) * DAY_MS + AFTER_MIDNIGHT_MS;
}

/** Exports every production app to EXPORT_DIR each day. Null without that. */
export function scheduleExports(
  needs: ScheduleNeeds,
  { exportDir: dir, exportFormat: format }: Settings,
): Exports | null {
  if (!dir) return null;
  const upSince = Date.now();
  return new Schedule<Exported>(needs, {
    name: 'export',
    table: 'export_state',
    lock: EXPORT_LOCK,
    everyMs: DAY_MS,
    dueAfter(last) {
      const lastAt = Date.parse(last.startedAt);
      // New settings take effect at a start and no later, or servers that differ would take turns without end.
      const isOutdated = lastAt < upSince && (last.folder !== dir || last.format !== format);
      return isOutdated ? upSince : nextExportAfter(lastAt);
    },
    async run(tx) {
      const done = { startedAt: new Date().toISOString(), folder: dir, format, apps: 0, rows: 0 };
      const failures: unknown[] = [];
      for (const app of await listApps(tx, null)) {
        if (app.environment !== 'production') continue;
        // One app's trouble must not hold up the others.
        const tables = await exportApp(tx, app, { dir, format }).catch(
          (error: unknown) => void failures.push(error),
        );
        done.apps++;
        for (const { rows } of tables ?? []) done.rows += rows;
      }
      if (failures.length > 0) throw failures[0];
      needs.log.info(done, 'The export is up to date');
      return done;
    },
  });
}
