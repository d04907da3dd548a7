import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { reachDatabase } from '../../lib/server/platform/embedded';
import { readSettings } from '../../lib/server/platform/settings';
import { CITY } from './city';
import { BATCHES, withCityServer } from './city-server';
import { median, report, reportShare, whole } from './figures';

const RUNS = 3;
const OLD_EVENTS = 400_000;
const ERASE_EVERY_MS = 5_000;

/** Simulated events from 100 days ago. Their ids are below all others, as old ones' are. */
const OLD = `insert into events (app_id, id, zone_id, at, received_at, type, device_id)
  select $1, n - ${OLD_EVENTS}, 1 + n % ${CITY.zones}, at, at, 'cross', 'device-' || n % ${CITY.devices}
  from generate_series(1, ${OLD_EVENTS}) n, lateral (select now() - interval '100 days' + n * interval '1 s' as at) past`;

/** Ingest while retention has more to delete than it can in a run, and while devices are erased one after another. */
export function benchUpkeep() {
  return withCityServer(CITY, async ({ server, app, measure }) => {
    const db = new pg.Client((await reachDatabase(readSettings({ DATA_DIR: server.dataDir }))).url);
    await db.connect();
    const [usual, erasing, retaining, removals] = [[], [], [], []];
    const left = async () => (await db.query('select count(*)::int from events where id <= 0')).rows[0].count;
    let erased = 0;
    for (let run = 0; run < RUNS; run++) {
      let isRunning = true;
      const erasures = (async () => {
        for (; isRunning; await sleep(ERASE_EVERY_MS)) await app.delete(`/devices/device-${++erased}`);
      })();
      erasing.push(await measure(BATCHES).finally(() => (isRunning = false)));
      await erasures;
      usual.push(await measure(BATCHES));

      await db.query(OLD, [app.id]);
      // A change of the settings starts retention.
      await app.patch('', { eventRetentionDays: 30 + run });
      const rate = await measure(BATCHES);
      const remaining = await left();
      // Only a run that retention outlasted counts.
      if (remaining > 0) retaining.push(rate);
      removals.push(((OLD_EVENTS - remaining) * rate) / BATCHES.fixes);
      while ((await left()) > 0) await sleep(200);
    }
    reportShare(`Batches while ${erased} devices were erased`, erasing, usual);
    reportShare(`Batches while retention ran (${retaining.length} runs)`, retaining, usual);
    report('Events that it removed a second meanwhile', whole(median(removals)));
    await db.end();
  });
}
