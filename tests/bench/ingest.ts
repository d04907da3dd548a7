import { CITY, cityWalk } from './city';
import { BATCHES, SINGLES, fixesPerSecond, withCityServer } from './city-server';
import { median, repeated, report, whole } from './figures';
import { hasPostgis, startPostgis } from './postgis';

const RUNS = 3;

async function medians(measure) {
  const batches = median(await repeated(RUNS, () => measure(BATCHES)));
  return { batches, singles: median(await repeated(RUNS, () => measure(SINGLES))) };
}

async function baseline() {
  const postgis = await startPostgis(CITY);
  try {
    const next = cityWalk(CITY);
    const measure = (load) => fixesPerSecond(postgis, next, load);
    await measure({ ...BATCHES, fixes: 2 * CITY.devices });
    await postgis.analyse();
    return { ...(await medians(measure)), events: await postgis.eventCount() };
  } finally {
    await postgis.stop();
  }
}

/** Hereabouts and PostGIS on the same fixes. That both find the same events shows that they did the same work. */
export async function benchIngest() {
  const ours = await withCityServer(CITY, async ({ app, measure }) => {
    const figures = await medians(measure);
    const newest = (await app.get('/events?limit=1000')).items;
    return { ...figures, events: Math.max(...newest.map(({ id }) => Number(id))) };
  });
  const theirs = hasPostgis ? await baseline() : null;
  if (!theirs) console.log('No baseline: install the Debian package postgresql-15-postgis-3 to measure it.');
  for (const [key, name] of [
    ['batches', 'batches of 500'],
    ['singles', 'single'],
  ]) {
    const against = theirs ? `; PostGIS ${whole(theirs[key])}; ${(ours[key] / theirs[key]).toFixed(2)}×` : '';
    report(`Fixes a second, ${name}`, whole(ours[key]) + against);
  }
  report('Events made', whole(ours.events) + (theirs ? `; PostGIS ${whole(theirs.events)}` : ''));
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

const SOAK_MINUTES = 10;

export function benchMemory() {
  return withCityServer(CITY, async ({ measure, megabytes }) => {
    const [peaks, rates] = [[], []];
    for (const start = Date.now(); Date.now() - start < SOAK_MINUTES * 60_000;) {
      const minute = Math.floor((Date.now() - start) / 60_000);
      rates.push(await measure({ ...BATCHES, fixes: 100_000 }));
      peaks[minute] = Math.max(peaks[minute] ?? 0, megabytes());
    }
    report('Server memory under full load, peak MB in each minute', peaks.map(whole).join(' '));
    const tenth = Math.ceil(rates.length / 10);
    report(
      'Fixes a second in the first and last tenth of that',
      [rates.slice(0, tenth), rates.slice(-tenth)].map(median).map(whole).join(', '),
    );
  });
}
