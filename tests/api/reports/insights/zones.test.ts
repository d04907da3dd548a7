import { expect, test } from 'vitest';
import { enforceRetention } from '@/lib/server/operations/privacy/retention';
import { circle, point, position } from '../../../support/places';
import { useServer } from '../../support/server';
import { expectRecount } from './recount';
import { DAY, HOUR, MINUTE, OUTSIDE, WEEK_SECONDS, addZones, send, wander } from './support';

const server = useServer();

test(
  'zone figures equal a recount, through a change of the clocks, past midnight and in any time zone',
  { timeout: 120_000 },
  async () => {
    const app = await server.createApp({ timeZone: 'Europe/London', presenceTimeoutSeconds: WEEK_SECONDS });
    const zoneIds = await addZones(app);
    const [start, end] = [Date.UTC(2025, 9, 19), Date.UTC(2025, 9, 30)];
    const everyone = wander(1, 14, start, end, 14 * HOUR);
    const isEarly = ({ deviceId }) => deviceId < 'phone-5';
    const lodger = [
      position('lodger', 0, start),
      position('lodger', 0, start + 5 * DAY),
      position('lodger', OUTSIDE, end),
    ];
    const path = '/insights/zones?from=2025-10-25&to=2025-10-28';
    await send(app, [...everyone.filter(isEarly), ...lodger]);
    expectRecount(await app.get(path), await app.all('/events'), zoneIds);

    // These arrive after their days were first read.
    await send(
      app,
      everyone.filter((each) => !isEarly(each)),
    );
    const events = await app.all('/events');
    const report = await app.get(path);
    expect(report.series.map(({ start: at }) => at.slice(8, 13))).toEqual([
      '24T23',
      '25T23',
      '27T00',
      '28T00',
    ]);
    expectRecount(report, events, zoneIds);
    expectRecount(await app.get(`${path}&zoneId=${zoneIds[1]}`), events, [zoneIds[1]]);
    const longDay = await app.get('/insights/zones?from=2025-10-26&to=2025-10-26');
    expect(longDay.series).toHaveLength(25);
    expect(longDay.series.reduce((sum, { visits }) => sum + visits, 0)).toBe(report.series[1].visits);

    await app.patch('', { timeZone: 'Asia/Kathmandu' });
    const moved = await app.get(path);
    expect(moved.series[0].start).toBe('2025-10-24T18:15:00.000Z');
    expectRecount(moved, events, zoneIds);
  },
);

test('a report is current at once, and forgets what was erased or is past retention', async () => {
  const app = await server.createApp();
  const [hall] = await addZones(app);
  const totals = async () => (await app.get('/insights/zones')).totals;
  expect(await totals()).toMatchObject({ visits: 0, averageDwellMs: null, peakAt: null });
  await send(
    app,
    ['a', 'b', 'é 😀'].map((id) => position(id, 0, Date.now() - MINUTE)),
  );
  expect(await totals()).toMatchObject({ visits: 3, devices: 3, peakOccupancy: 3 });
  await app.delete('/devices/a');
  expect(await totals()).toMatchObject({ visits: 2, devices: 2, peakOccupancy: 2 });
  await app.delete(`/zones/${hall}`);
  expect((await app.get('/insights/zones')).zones).toMatchObject([{ name: 'Hall', visits: 2 }]);
  await enforceRetention(server.parts, await app.get(''), Date.now() + 400 * DAY);
  expect(await totals()).toMatchObject({ visits: 0, devices: 0 });
});

test('a period that is still running is compared with as much of the one before', async () => {
  const app = await server.createApp({ presenceTimeoutSeconds: WEEK_SECONDS });
  await addZones(app);
  const weekAgo = Date.now() - 7 * DAY;
  const stay = (id, from, to) => [position(id, 0, weekAgo + from), position(id, OUTSIDE, weekAgo + to)];
  await send(app, [...stay('early', -HOUR, 2 * DAY), ...stay('late', 10 * MINUTE, 20 * MINUTE)]);
  const { previous } = await app.get(`/insights/zones?from=${new Date(weekAgo + DAY).toISOString()}`);
  expect(previous.totals).toMatchObject({ visits: 1, peakOccupancy: 1 });
});

test('a crossing is a visit with no dwell or occupancy, and a tag picks the zones', async () => {
  const app = await server.createApp();
  await addZones(app);
  await app.post('/zones', {
    name: 'Gate',
    tags: ['gate'],
    fences: [{ type: 'geoline', points: [point(500, -50), point(500, 50)] }],
  });
  await send(
    app,
    [400, 600, 1_000].map((east, step) => position('a', east, Date.now() - (3 - step) * 1_000)),
  );
  const report = await app.get('/insights/zones?zoneTag=gate');
  expect(report.totals).toMatchObject({ visits: 1, devices: 1, peakOccupancy: 0, averageDwellMs: null });
  expect(report.flows).toMatchObject([{ fromName: 'Gate', toName: '=Café', moves: 1 }]);
  const { body, headers } = await app.send('GET', '/insights/zones/export?table=flows');
  expect(headers.get('content-disposition')).toMatch(/visits-flows-.*\.csv/);
  expect(body).toMatch(
    /^fromZoneId,fromName,toZoneId,toName,moves,devices\r\n\d+,Gate,\d+,"'=Café",1,1\r\n$/,
  );
});

test.each([
  ['from=2026-02-30', 'from'],
  ['from=2026-06-02&to=2026-06-01', 'to'],
  ['from=2001-01-01', 'from'],
  ['to=9999-12-31', 'from'],
])('the period %s is refused', async (query, field) => {
  const { status, body } = await (await server.createApp()).send('GET', `/insights/zones?${query}`);
  expect([status, body.errors[0].field]).toEqual([400, field]);
});

test('a zone’s peak of people is its counter’s, or an estimate, or unknown', async () => {
  const app = await server.createApp();
  const zones = [];
  for (const peoplePerDevice of [null, 2.5, 2.5])
    zones.push(await app.post('/zones', { name: 'Hall', peoplePerDevice, fences: [circle()] }));
  await app.post('/positions', { positions: [position('a'), position('b')] });
  await app.post('/counts', { counts: [40, 30].map((count) => ({ zoneId: zones[2].id, count })) });
  const today = new Date().toISOString().slice(0, 10);
  expect((await app.get(`/insights/zones?from=${today}&to=${today}`)).zones).toMatchObject([
    { peakPeople: null, peopleSource: null },
    { peakPeople: 5, peopleSource: 'estimate' },
    { peakPeople: 40, peopleSource: 'counter' },
  ]);
});
