import { setTimeout as sleep } from 'node:timers/promises';
import { circle, position } from '../support/places';
import { timeUntilDrawn, watchTasks, withSignedInPage } from './browser';
import { CITY, take } from './city';
import { withCityServer } from './city-server';
import { median, percentile, repeated, report, whole } from './figures';
import { openConnection, positionsRequest } from './load';

const [FIXES_A_SECOND, BATCH] = [5_000, 250];
const [PROBES, PROBE_EVERY_MS] = [200, 137];

/** Just west of the city, so that only probes enter it. */
const PROBE_EAST = -500;

/** Sends the city's fixes at a steady rate. Gives a function that stops, and tells the rate that was reached. */
async function startTraffic(server, app, next) {
  const connection = await openConnection(server.url);
  const start = performance.now();
  let [sent, isWanted] = [0, true];
  const sending = (async () => {
    for (; isWanted; sent += BATCH) {
      await sleep(Math.max(0, start + (1_000 * sent) / FIXES_A_SECOND - performance.now()));
      await connection.send(positionsRequest(app, take(next, BATCH)));
    }
  })();
  return async () => {
    isWanted = false;
    await sending;
    connection.close();
    return (1_000 * sent) / (performance.now() - start);
  };
}

/** For each new device sent into the probe zone, the ms from just before posting until the page shows it counted. */
async function probeDelays(page, app) {
  const count = page
    .getByRole('row', { name: /^Probe/ })
    .getByRole('cell')
    .first();
  const shownAt = await count.evaluateHandle((cell) => {
    const times = [];
    new MutationObserver(() => {
      while (times.length < Number(cell.textContent)) times.push(Date.now());
    }).observe(cell, { subtree: true, childList: true, characterData: true });
    return times;
  });
  const postedAt = [];
  for (let probe = 0; probe < PROBES; probe++) {
    postedAt.push(Date.now());
    await Promise.all([
      app.post('/positions', { positions: [position(`probe-${probe}`, PROBE_EAST)] }),
      sleep(PROBE_EVERY_MS),
    ]);
  }
  await count.getByText(String(PROBES)).waitFor();
  return (await shownAt.jsonValue()).map((time, probe) => time - postedAt[probe]);
}

/** The Live page on the whole city, with all of its zones and devices in view. */
export function benchLive() {
  return withCityServer(CITY, async ({ server, app, next }) => {
    await app.post('/zones', { name: 'Probe', fences: [circle(PROBE_EAST)] });
    await withSignedInPage(server, async (page) => {
      const stopTraffic = await startTraffic(server, app, next);
      const open = await timeUntilDrawn(page, '[role=cell] b');
      const loads = await repeated(3, () => open(`/live?app=${app.id}`));
      report('Live page with 50,000 devices, until the counts can be read', `${whole(median(loads))} ms`);
      await page
        .getByRole('button', { name: /^Zone \d+: / })
        .first()
        .waitFor();
      await sleep(10_000);
      const tasks = await watchTasks(page);
      await page.getByRole('searchbox').fill('Probe');
      const delays = await probeDelays(page, app);
      const rate = await stopTraffic();
      report(
        `Fix posted to count shown at ${whole(rate)} fixes a second: median, p95`,
        `${whole(median(delays))}, ${whole(percentile(delays, 0.95))} ms`,
      );
      const { longestTask, busiestTask } = await tasks();
      report('Longest main-thread task meanwhile', `${whole(longestTask)} ms`);
      report('The same, in the thread’s own processor time', `${whole(busiestTask)} ms`);
    });
  });
}
