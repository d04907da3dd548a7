import { CITY, HEAVY_CITY, cityWalk } from './city';
import { BATCHES, SINGLES, caughtUp, fixesPerSecond, withCityServer } from './city-server';
import { hasPostgis, startDebianPostgres } from './debian-postgres';
import { median, repeated, report, whole } from './figures';
import { openConnection, overSocket } from './load';
import { registerPhones, syncRequest } from './phones';
import { startPostgis } from './postgis';

const RUNS = 3;

/** The ways of sending one fix that only Hereabouts has. Phones are devices of their own, which walk the same paths. */
async function otherWays(city, { server, app, next }) {
  const finish = caughtUp(app);
  const [phones, walk] = [await registerPhones(server, app, city.devices), cityWalk(city)];
  const syncs = {
    open: () => openConnection(server.url),
    prepare: ([fix]) => syncRequest(phones[Number(fix.deviceId.slice('device-'.length))], fix),
    finish,
  };
  await fixesPerSecond(syncs, walk, { ...SINGLES, fixes: city.devices });
  return {
    'SDK sync': (load) => fixesPerSecond(syncs, walk, load),
    'one WebSocket': (load) => fixesPerSecond({ ...overSocket(app), finish }, next, load),
  };
}

/** The contenders take turns, so that a slow minute on a shared machine falls on all of them. The first is the yardstick. */
async function compare(title: string, load, contenders: Record<string, (load) => Promise<number>>) {
  const rates = Object.keys(contenders).map((name) => ({ name, runs: [] }));
  for (let run = 0; run < RUNS; run++)
    for (const { name, runs } of rates) runs.push(await contenders[name](load));
  for (const { name, runs } of rates) {
    const ratio = (median(runs) / median(rates[0].runs)).toFixed(2);
    report(
      `Fixes a second, ${title}: ${name}`,
      `${whole(median(runs))}; ${ratio}× (${runs.map(whole).join(' ')})`,
    );
  }
}

/** Runs `work` with PostGIS holding the city, if it is installed. */
async function withBaseline(city, work) {
  if (!hasPostgis) {
    console.log('No baseline: install the Debian package postgresql-15-postgis-3 to measure it.');
    return work({});
  }
  const [postgis, next] = [await startPostgis(city), cityWalk(city)];
  try {
    // It has put nothing off, so a third of the run tells as much.
    const measure = (load) => fixesPerSecond(postgis, next, { ...load, fixes: load.fixes / 3 });
    await fixesPerSecond(postgis, next, { ...BATCHES, fixes: 2 * city.devices });
    await postgis.analyse();
    await work({ PostGIS: measure });
  } finally {
    await postgis.stop();
  }
}

/** Hereabouts is on its embedded PostgreSQL, unless `settings` name another. */
function benchCity(city, { settings = {}, withSingles = true } = {}) {
  return withBaseline(city, (baseline) =>
    withCityServer(
      city,
      async (ours) => {
        await compare('batches of 500', BATCHES, { ...baseline, Hereabouts: ours.measure });
        if (!withSingles) return;
        const ways = { 'POST /positions': ours.measure, ...(await otherWays(city, ours)) };
        await compare('single', SINGLES, { ...baseline, ...ways });
      },
      settings,
    ),
  );
}

export const benchIngest = () => benchCity(CITY);
export const benchHeavy = () => benchCity(HEAVY_CITY, { withSingles: false });

/** On the very PostgreSQL that the baseline runs on. */
export async function benchExternal() {
  const external = await startDebianPostgres();
  await benchCity(CITY, { settings: { DATABASE_URL: external.address }, withSingles: false }).finally(
    external.stop,
  );
}

const VARIATIONS = {
  'ten times the devices': { devices: 10 * CITY.devices },
  'ten times the zones, over ten times the area': {
    zones: 10 * CITY.zones,
    sideMeters: Math.sqrt(10) * CITY.sideMeters,
  },
  'ten times the zones in the same square (ten times the firings)': { zones: 10 * CITY.zones },
  'every campaign limited to once a day': { limits: { maxEvents: 1, maxEventsPeriodSeconds: 86_400 } },
};

export async function benchScale() {
  const batches = (city) =>
    withCityServer(city, async ({ measure }) => median(await repeated(RUNS, () => measure(BATCHES))));
  const usual = await batches(CITY);
  report('Batches, the city', whole(usual));
  for (const [name, change] of Object.entries(VARIATIONS)) {
    const rate = await batches({ ...CITY, ...change });
    report(`Batches, ${name}`, `${whole(rate)}; ${whole((100 * rate) / usual)}%`);
  }
}
