import type { Logger } from 'pino';
import type { App } from '../../../model/app';
import { DAY_MS, MINUTE_MS, SECOND_MS } from '../../../model/time';
import { listApps } from '../../catalog/apps/queries';
import type { Bus } from '../../platform/db/bus';
import { type Stop, alone, repeat } from '../../platform/jobs';
import { catchUp } from '../../tracking/storage/checkpoint';
import { type Removing, removeInChunks } from './chunks';
import { RETENTION_RULES, type RetentionRule } from './retention-rules';

const PAUSE_MS = 15 * MINUTE_MS;

type Needs = Removing & { log: Logger };

function periodsMs(app: App): Record<RetentionRule['period'], number> {
  const fixes = app.keepFixes ? app.fixRetentionDays * DAY_MS : 0;
  // With no fixes kept, the engine still needs each device's last one for as long as its visits can be open.
  const lastPosition = fixes || app.presenceTimeoutSeconds * SECOND_MS;
  return { fixes, lastPosition, events: app.eventRetentionDays * DAY_MS };
}

/** Removes what the app may no longer keep at the time `now`. */
export async function enforceRetention(needs: Needs, app: App, now = Date.now()): Promise<void> {
  const periods = periodsMs(app);
  await catchUp(needs.db, app.id);
  for (const rule of RETENTION_RULES) {
    const removed = await removeInChunks(needs, app.id, rule, new Date(now - periods[rule.period]));
    if (removed > 0) needs.log.info({ appId: app.id, table: rule.table, removed }, 'Retention');
  }
}

/** Runs at the start, every quarter of an hour, and for an app as soon as its settings change. */
export function startRetention({ bus, ...needs }: Needs & { bus: Bus }): Stop {
  const { db, log } = needs;
  const edited = new Set<string>();
  let everyAppAt = 0;
  const job = repeat(log, 'retention', MINUTE_MS, async () => {
    const isEveryApp = Date.now() >= everyAppAt;
    const ids = [...edited];
    if (!isEveryApp && ids.length === 0) return;
    if (isEveryApp) everyAppAt = Date.now() + PAUSE_MS;
    edited.clear();
    for (const app of await listApps(db, isEveryApp ? null : ids)) {
      // One app's trouble must not leave the others' data lying.
      await alone(db, `retention ${app.id}`, () => enforceRetention(needs, app)).catch((err: unknown) =>
        log.warn({ err, appId: app.id }, 'Retention failed, and will be tried again'),
      );
    }
  });
  bus.on('edited', ({ appId, kinds }) => {
    if (!kinds.includes('app')) return;
    edited.add(appId);
    job.wake();
  });
  return job.stop;
}
