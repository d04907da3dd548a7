import { reachDatabase } from '../../lib/server/platform/embedded';
import { readSettings } from '../../lib/server/platform/settings';
import { startServerProcess } from '../support/server-process';
import { CITY } from './city';
import { BATCHES, SINGLES, caughtUp, fixesPerSecond, withCityServer } from './city-server';
import { reportShare } from './figures';
import { openConnection, positionsRequest } from './load';

/** One app's requests go to either of two servers, so each device keeps changing between them. */
export function benchServers() {
  return withCityServer(CITY, async ({ server, app, next, measure }) => {
    const database = await reachDatabase(readSettings({ DATA_DIR: server.dataDir }));
    const second = await startServerProcess({ DATABASE_URL: database.url });
    try {
      let opened = 0;
      const target = {
        open: () => openConnection([server, second][opened++ % 2].url),
        prepare: (fixes) => positionsRequest(app, fixes),
        finish: caughtUp(app),
      };
      await fixesPerSecond(target, next, { ...BATCHES, fixes: 4 * CITY.devices });
      for (const [title, load] of Object.entries({ Batches: BATCHES, 'Single fixes': SINGLES })) {
        const [one, two] = [[], []];
        for (let run = 0; run < 3; run++) {
          two.push(await fixesPerSecond(target, next, load));
          one.push(await measure(load));
          // The idle server's cache has lapsed meanwhile, which one behind a balancer's would not.
          await fixesPerSecond(target, next, { ...BATCHES, fixes: 4 * CITY.devices });
        }
        reportShare(`${title}, one app through two servers`, two, one);
      }
    } finally {
      await second.remove();
      await database.stop();
    }
  });
}
