import { CITY, cityWalk } from './city';
import { BATCHES, SINGLES, fixesPerSecond, withCityServer } from './city-server';
import { hasPostgis, startDebianPostgres } from './debian-postgres';
import { median, repeated, report, whole } from './figures';
import { startPostgis } from './postgis';

const RUNS = 3;

/** Runs `work` with a running Hereabouts as something to measure. */
function withHereabouts(name: string, settings, work) {
  const eventCount = async (app) =>
    Math.max(...(await app.get('/events?limit=1000')).items.map(({ id }) => Number(id)));
  return withCityServer(
    CITY,
    ({ app, measure }) => work({ name, measure, eventCount: () => eventCount(app) }),
    settings,
  );
}

/** The contenders take turns, so that a slow minute on a shared machine falls on all of them. The first is the yardstick. */
async function compare(contenders) {
  for (const [load, title] of [
    [BATCHES, 'batches of 500'],
    [SINGLES, 'single'],
  ]) {
    const rates = contenders.map(() => []);
    for (let run = 0; run < RUNS; run++)
      for (const [index, { measure }] of contenders.entries()) rates[index].push(await measure(load));
    for (const [index, { name }] of contenders.entries()) {
      const ratio = (median(rates[index]) / median(rates[0])).toFixed(2);
      report(
        `Fixes a second, ${title}: ${name}`,
        `${whole(median(rates[index]))}; ${ratio}× (${rates[index].map(whole).join(' ')})`,
      );
    }
  }
  // That all find the same events shows that they did the same work.
  for (const { name, eventCount } of contenders) report(`Events made: ${name}`, whole(await eventCount()));
}

export async function benchIngest() {
  const withEmbedded = (work) => withHereabouts('Hereabouts, embedded PostgreSQL', {}, work);
  if (!hasPostgis) {
    console.log('No baseline: install the Debian package postgresql-15-postgis-3 to measure it.');
    return withEmbedded((ours) => compare([ours]));
  }
  const [postgis, external] = [await startPostgis(CITY), await startDebianPostgres()];
  try {
    const next = cityWalk(CITY);
    const baseline = { ...postgis, name: 'PostGIS', measure: (load) => fixesPerSecond(postgis, next, load) };
    await baseline.measure({ ...BATCHES, fixes: 2 * CITY.devices });
    await postgis.analyse();
    await withHereabouts(
      'Hereabouts, the same PostgreSQL 15',
      { DATABASE_URL: external.address },
      (onExternal) => withEmbedded((onEmbedded) => compare([baseline, onExternal, onEmbedded])),
    );
  } finally {
    await postgis.stop();
    await external.stop();
  }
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
    withCityServer(city, async ({ measure }) =>
      median(await repeated(RUNS, () => measure({ ...BATCHES, fixes: 250_000 }))),
    );
  const usual = await batches(CITY);
  report('Batches, the city', whole(usual));
  for (const [name, change] of Object.entries(VARIATIONS)) {
    const rate = await batches({ ...CITY, ...change });
    report(`Batches, ${name}`, `${whole(rate)}; ${whole((100 * rate) / usual)}%`);
  }
}
