import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { reachDatabase } from '../../lib/server/platform/embedded';
import { readSettings } from '../../lib/server/platform/settings';
import { CITY } from './city';
import { BATCHES, withCityServer } from './city-server';
import { report, reportShare, whole } from './figures';

const RUNS = 3;
const OLD_EVENTS = 1_000_000;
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
    const [usual, erasing, retaining] = [[], [], []];
    let erased = 0;
    for (let run = 0; run < RUNS; run++) {
      usual.push(await measure(BATCHES));
      let isRunning = true;
      const erasures = (async () => {
        for (; isRunning; await sleep(ERASE_EVERY_MS)) await app.delete(`/devices/device-${++erased}`);
      })();
      erasing.push(await measure(BATCHES).finally(() => (isRunning = false)));
      await erasures;
    }
    reportShare(`Batches while ${erased} devices were erased`, erasing, usual);

    await db.query(OLD, [app.id]);
    const left = async () => (await db.query('select count(*)::int from events where id <= 0')).rows[0].count;
    const before = await measure(BATCHES);
    await app.patch('', { eventRetentionDays: 30 });
    const start = performance.now();
    for (let run = 0; run < RUNS; run++) {
      const rate = await measure(BATCHES);
      // Only a run that retention outlasted counts.
      if ((await left()) > 0) retaining.push(rate);
    }
    const gone = OLD_EVENTS - (await left());
    reportShare(`Batches while retention ran (${retaining.length} runs)`, retaining, [before, ...usual]);
    report('Events that it removed a second meanwhile', whole((1_000 * gone) / (performance.now() - start)));
    await db.end();
  });
}
