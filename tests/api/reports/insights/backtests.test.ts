import { expect, test, vi } from 'vitest';
import { tablesWith } from '@/lib/server/platform/db/own-tables';
import { campaignFor, position } from '../../../support/places';
import { useServer } from '../../support/server';
import {
  DAY,
  HOUR,
  MINUTE,
  OUTSIDE,
  WEEK_SECONDS,
  addZones,
  countBy,
  distinct,
  send,
  wander,
} from './support';

const server = useServer();
const createApp = () =>
  server.createApp({ presenceTimeoutSeconds: WEEK_SECONDS, notificationCooldownSeconds: 900 });
const rule = (fact, value, params = {}) => ({
  name: fact,
  conditions: { all: [{ fact, operator: 'greaterThanInclusive', value }] },
  event: { type: 'message', params: { text: '{{zone_count}} in {{zone_name}}', ...params } },
});

async function streamed(app, path, body) {
  const text = await app.post(`${path}/backtest/stream`, body);
  return [...text.matchAll(/event: (\w+)\ndata: (.*)/g)].map(([, event, data]) => ({
    event,
    ...JSON.parse(data),
  }));
}

test('a backtest of an unchanged campaign equals what it really sent, from the start or from midway', async () => {
  const app = await createApp();
  const zoneIds = await addZones(app, { retriggerSeconds: 1_800 });
  const campaigns = [];
  for (const more of [
    { limits: { maxEvents: 2, maxEventsPeriodSeconds: 86_400 }, holdoutPercent: 20, priority: 1 },
    { trigger: { type: 'dwell', dwellSeconds: 1_200 }, limits: { minEvents: 2, maxEvents: 12 } },
    { trigger: { type: 'exit' }, audience: { tags: 'not staff' }, limits: { cooldownSeconds: 30_000 } },
  ])
    campaigns.push(await app.post('/campaigns', campaignFor(zoneIds, more)));
  await app.patch('/devices/phone-1', { tags: ['staff'] });
  const now = Date.now();
  await send(app, wander(4, 25, now - 5 * DAY, now - HOUR, 6 * HOUR));
  await send(app, [position('phone-2', 0, now - 2 * HOUR - 1)]);
  const stored = () =>
    Promise.all(
      tablesWith('device_id').map(({ name }) =>
        server.sql(`select t::text from ${name} t where app_id = $1 order by 1`, [app.id]),
      ),
    );
  // Reading a device brings the tables level with the commit log.
  await app.get('/devices/phone-2');
  const before = await stored();
  for (const { id } of campaigns) {
    for (const [from, to] of [
      [now - 6 * DAY, now + DAY],
      [now - 2.3 * DAY, now - 0.7 * DAY],
    ]) {
      const real = await app.all(`/decisions?campaignId=${id}&from=${from}&to=${to}`);
      const sent = real.filter(({ outcome }) => outcome === 'fired');
      const outcomes = countBy(real, ({ outcome }) => outcome);
      expect(Object.keys(outcomes).length).toBeGreaterThan(2);
      const { fired, devices, outcomes: found } = await app.post(`/campaigns/${id}/backtest`, { from, to });
      expect({ fired, devices, outcomes: found }).toEqual({
        fired: sent.length,
        devices: distinct(sent),
        outcomes,
      });
    }
  }
  expect(await stored()).toEqual(before);
});

test('a campaign as typed is backtested with progress, and can ignore its dates', async () => {
  const app = await createApp();
  const zoneIds = await addZones(app);
  const now = Date.now();
  await send(app, [position('a', 0, now - HOUR, { speed: 5 }), position('b', 0, now - HOUR, { speed: 1 })]);
  const more = {
    status: 'draft',
    schedule: { startsAt: now + DAY },
    conditions: { speed: { minMetersPerSecond: 3 } },
  };
  const body = { from: now - DAY, to: now, campaign: campaignFor(zoneIds, more) };
  const events = await streamed(app, '/campaigns', body);
  expect(events[0]).toEqual({ event: 'progress', done: 0 });
  expect(events.at(-1)).toMatchObject({
    event: 'result',
    fired: 0,
    outcomes: { outside_dates: 2 },
    observations: 2,
  });
  expect((await streamed(app, '/campaigns', { ...body, ignoreDates: true })).at(-1).outcomes).toEqual({
    fired: 1,
    condition: 1,
  });
  const page = { ...body, campaign: { name: 'Page', kind: 'page' } };
  expect((await streamed(app, '/campaigns', page)).at(-1)).toMatchObject({ event: 'problem', status: 409 });
  expect((await app.send('POST', '/campaigns/1/backtest', { from: now, to: now })).body.errors[0].field).toBe(
    'to',
  );
});

test('alert rules fire in a backtest when they would have, counting who was inside already', async () => {
  const app = await createApp();
  await addZones(app);
  const start = Date.now() - DAY;
  const at = (minutes) => start + minutes * MINUTE;
  const stay = (id, from, to) => [position(id, 0, at(from)), position(id, OUTSIDE, at(to))];
  await send(app, [...stay('a', -10, 60), ...stay('b', 5, 30), ...stay('c', 40, 45)]);
  const rules = [rule('zone_count', 2, { coalescence: 600 }), rule('time_in_zone', 1_800)];
  const result = await app.post('/alert-rules/backtest', { from: start, to: at(120), rules });
  expect(
    result.alerts
      .map(({ ruleName, timestamp }) => [ruleName, (Date.parse(timestamp) - start) / MINUTE])
      .reverse(),
  ).toEqual([
    ['zone_count', 5],
    ['zone_count', 15],
    ['time_in_zone', 20],
    ['zone_count', 25],
    ['zone_count', 40],
  ]);
  expect(result).toMatchObject({
    fired: 5,
    events: 5,
    rules: [{ fired: 4 }, { fired: 1 }],
    hours: [{ fired: 5 }],
  });
  expect(result.alerts[0].text).toBe('2 in Hall');
  expect((await app.get('/alerts')).items).toEqual([]);
});

test('ingest goes on during long backtests, and hanging up cancels them', async () => {
  const app = await createApp();
  await addZones(app);
  // An alert every second for each zone since 1971 would take hours.
  const body = JSON.stringify({
    from: '1971-01-01',
    to: Date.now(),
    rules: [rule('zone_count', 0, { coalescence: 1 })],
  });
  const stop = new AbortController();
  const begin = () =>
    fetch(`${app.base}/alert-rules/backtest/stream`, {
      method: 'POST',
      headers: app.headers,
      body,
      signal: stop.signal,
    });
  const running = await Promise.all([begin(), begin(), begin(), begin()]);
  expect(running.map(({ status }) => status)).toEqual([200, 200, 200, 200]);
  expect((await app.post('/positions', { positions: [position('a')] })).accepted).toBe(1);
  const another = async () =>
    (await app.send('POST', '/alert-rules/backtest', { from: 1, to: 2, rules: [] })).status;
  expect(await another()).toBe(429);
  stop.abort();
  await vi.waitFor(async () => expect(await another()).toBe(200), { timeout: 20_000 });
});
