import type { Logger } from 'pino';
import { SECOND_MS } from '../../../model/time';
import { rowsOf } from '../../platform/db/database';
import { type Stop, repeat } from '../../platform/jobs';
import { AppWatch, type WatchNeeds } from './app-watch';

const PAUSE_MS = 200;
const SEARCH_MS = 2 * SECOND_MS;

/** Runs the rules of every app that no other server is running. Most turns of its loop make no query. */
export function watchApps({ log, ...needs }: WatchNeeds & { log: Logger }): Stop {
  const { db, bus } = needs;
  let watches = new Map<string, AppWatch>();
  let searchAt = 0;
  const holders = (): string[] => [...watches.values()].map(({ holder }) => holder);
  const stirred = new Set<string>();
  const stir = ({ appId }: { appId: string }): unknown => watches.has(appId) && stirred.add(appId);
  bus.on('activity', stir);
  bus.on('counted', (news) => {
    const watch = watches.get(news.appId);
    if (watch) watch.isCounted = true;
    stir(news);
  });
  bus.on('edited', (edit) => {
    stir(edit);
    if (edit.kinds.includes('alert_rules')) searchAt = 0;
  });

  const job = repeat(log, 'alerts', PAUSE_MS, async () => {
    if (Date.now() >= searchAt) {
      searchAt = Date.now() + SEARCH_MS;
      const rows = await rowsOf<{ id: string }>(
        db,
        `select id from alert_watches join apps on id = app_id
         where not archived and (holder = any($1) or leased_until <= now())`,
        [holders()],
      );
      watches = new Map(rows.map(({ id }) => [id, watches.get(id) ?? new AppWatch(needs, id)]));
    }
    const failures: unknown[] = [];
    for (const [appId, watch] of watches) {
      if (stirred.delete(appId) || watch.dueAt <= Date.now())
        await watch.run().catch((error: unknown) => failures.push(error));
    }
    if (failures.length > 0) throw failures[0];
  });

  return async () => {
    await job.stop();
    // Lets the next server take over at once. Should this fail, the leases run out by themselves.
    const release = 'update alert_watches set leased_until = now() where holder = any($1)';
    if (watches.size > 0) await db.$client.query(release, [holders()]).catch(() => undefined);
  };
}
