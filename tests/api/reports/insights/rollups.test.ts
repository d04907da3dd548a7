import { expect, onTestFinished, test, vi } from 'vitest';
import { api } from '@/lib/client/api';
import { enforceRetention } from '@/lib/server/operations/privacy/retention';
import { readPacks } from '@/lib/server/reports/history/packs';
import { withRollups } from '@/lib/server/reports/history/step';
import { campaignFor, position } from '../../../support/places';
import { bearer, clientFor } from '../../support/client';
import { TestServer, useServer } from '../../support/server';
import { expectRecount } from './recount';
import { DAY, HOUR, OUTSIDE, WEEK_SECONDS, addZones, send, wander } from './support';

const server = useServer();
const [START, END] = [Date.UTC(2025, 2, 23), Date.UTC(2025, 3, 2)];
/** The 30th has 23 hours. */
const PERIOD = 'from=2025-03-28&to=2025-03-31';

async function wanderedApp(seed: number) {
  const app = await server.createApp({ timeZone: 'Europe/Paris', presenceTimeoutSeconds: WEEK_SECONDS });
  const zoneIds = await addZones(app);
  const campaign = await app.post('/campaigns', campaignFor(zoneIds));
  const everyone = wander(seed, 12, START, END, 12 * HOUR);
  const check = async (through = app) => {
    expectRecount(await through.get(`/insights/zones?${PERIOD}`), await app.all('/events'), zoneIds);
    const { totals } = await through.get(`/insights/campaigns/${campaign.id}?from=2025-03-01&to=2025-04-30`);
    expect([{ count: totals.triggered }]).toEqual(
      await server.sql('select count(*)::int from decisions where app_id = $1', [app.id]),
    );
  };
  return { app, everyone, check };
}

const storedDays = (app) =>
  server.sql('select start, xmin::text from history_days where app_id = $1 order by 1', [app.id]);

const packedDevices = (app) =>
  withRollups(server.parts.db, app.id, async (tx) => {
    const numbers = new Set();
    for await (const { rows } of readPacks(tx, app.id, 'true', []))
      for (const each of rows.devices) numbers.add(each);
    return numbers;
  });

test('two servers share the rollups, through late events, an erasure and retention', async () => {
  const { app, everyone, check } = await wanderedApp(2);
  const other = await new TestServer({ DATABASE_URL: server.env.DATABASE_URL }).start();
  try {
    const there = clientFor(`${other.url}/api/v1/apps/${app.id}`, bearer(app.secretKey));
    const isEarly = ({ deviceId }) => deviceId < 'phone-3';
    await send(app, everyone.filter(isEarly));
    await Promise.all([check(), check(there)]);
    const [{ between }] = await server.sql('select now() as between');

    const noon = Date.UTC(2025, 2, 29, 12);
    await send(
      there,
      everyone.filter((each) => !isEarly(each)),
    );
    await send(app, [position('guest', 0, noon), position('guest', OUTSIDE, noon + HOUR)]);
    await Promise.all([check(), check(there)]);

    const [before, numbers] = [await storedDays(app), await packedDevices(app)];
    const [{ number }] = await server.sql(`select number from history_devices where device_id = 'guest'`);
    await there.delete('/devices/guest');
    expect(numbers.delete(number)).toBe(true);
    expect(await packedDevices(app)).toEqual(numbers);
    await check();
    const rewritten = (await storedDays(app)).filter(({ xmin }, day) => xmin !== before[day].xmin);
    expect(rewritten.map(({ start }) => start)).toEqual([Date.UTC(2025, 2, 28, 23)]);

    await enforceRetention(server.parts, await app.get(''), between.getTime() + 1 + 365 * DAY);
    expect((await app.all('/events')).filter(isEarly)).toEqual([]);
    await check(there);
  } finally {
    await other.stop();
  }
});

test('a server builds missing rollups unasked, and a step that fails leaves nothing half done', async () => {
  const { app, everyone, check } = await wanderedApp(3);
  await server.sql(`alter table history_packs add constraint failing check (source = 0) not valid`);
  await send(app, everyone);
  await expect(server.parts.rollups.catchUp(app.id)).rejects.toThrow();
  const { share } = await app.get('/insights/progress');
  expect(share).toBeGreaterThan(0.5);
  expect(share).toBeLessThan(1);

  await server.sql('alter table history_packs drop constraint failing');
  await server.restart();
  await vi.waitFor(async () => expect((await storedDays(app)).length).toBeGreaterThan(8), {
    timeout: 30_000,
  });
  expect(await app.get('/insights/progress')).toEqual({ isPreparing: false, share: 1 });
  await check();
});

test('a report that cannot wait any longer answers 503, but the dashboard asks again without meeting an error', async () => {
  const [app, { rollups }] = [await server.createApp(), server.parts];
  const { patienceMs } = rollups;
  onTestFinished(() => {
    rollups.patienceMs = patienceMs;
    vi.unstubAllGlobals();
    vi.restoreAllMocks();
  });
  rollups.patienceMs = 1;
  const stalled = vi.spyOn(rollups, 'catchUp').mockReturnValue(new Promise(() => {}));
  expect((await app.send('GET', '/insights/zones')).status).toBe(503);

  const [statuses, realFetch] = [[], fetch];
  vi.stubGlobal('fetch', async (path, options) => {
    const headers = { ...options.headers, ...app.headers };
    const response = await realFetch(server.url + path, { ...options, headers });
    statuses.push(response.status);
    stalled.mockRestore();
    rollups.patienceMs = patienceMs;
    return response;
  });
  expect(await api('GET /insights/zones', { appId: app.id })).toHaveProperty('period');
  expect(statuses).toEqual([202, 200]);
});
