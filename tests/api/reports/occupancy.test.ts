import { expect, test } from 'vitest';
import { circle, position } from '../../support/places';
import { useServer } from '../support/server';
import { listenTo } from '../support/stream';

const server = useServer();
const MINUTE = 60_000;

test('rule 34: a count is stale when its devices have been silent for much longer than is usual for them', async () => {
  const app = await server.createApp();
  /** For each zone, each device's reports in seconds ago. */
  const cases = {
    dead: [[100, 95, 90]],
    'under a minute': [[42, 41, 40]],
    slow: [[1_000, 700, 400]],
    'one heard': [
      [100, 95, 90],
      [10, 5, 0],
    ],
    'crowd with a slow tag': [
      [100, 95, 90],
      [100, 95, 90],
      [1_000, 700, 400],
    ],
    empty: [],
  };
  const now = Date.now();
  for (const [index, [name, devices]] of Object.entries(cases).entries()) {
    await app.post('/zones', { name, fences: [circle(1_000 * index)] });
    const positions = devices.flatMap((times, n) =>
      times.map((ago) => position(`${name} ${n}`, 1_000 * index, now - ago * 1_000)),
    );
    await app.post('/positions', { positions });
  }
  // The same fix again is no sign of life.
  await app.post('/positions', { positions: [position('dead 0', 0, now - 90_000)] });
  const { items } = await app.get('/occupancy');
  expect(items.map(({ stale }) => stale)).toEqual([true, false, false, false, true, false]);
  expect([items[0].lastHeardAt, items[5].lastHeardAt]).toEqual([new Date(now - 90_000).toISOString(), null]);

  const stream = await listenTo(`${app.base}/live/stream`, app.headers);
  await expect
    .poll(() => stream.named('snapshot')[0]?.signals)
    .toContainEqual([items[0].zoneId, now - 90_000, true, null]);
  await app.post('/positions', { positions: [position('dead 0')] });
  await expect
    .poll(() => stream.named('change').flatMap(({ signals }) => signals))
    .toContainEqual([items[0].zoneId, expect.any(Number), false, null]);
});

test('rule 35: people come from the nearest factor, and totals count a device, or a counted room, once', async () => {
  const app = await server.createApp({ peoplePerDevice: 2 });
  const floors = [0, 1, 2].map((level) => ({ level, name: `Level ${level}` }));
  const venue = await app.post('/venues', { name: 'Arena', floors, peoplePerDevice: 3.4 });
  const zone = (name, fence, more = {}) =>
    app.post('/zones', { name, fences: [fence], venueId: venue.id, floor: 0, ...more });
  const hall = await zone('Hall', circle(0, 0, 200));
  const bar = await zone('Bar', circle(0, 0, 50));
  await zone('Roof', circle(1_000), { floor: 1, peoplePerDevice: 10 });
  await zone('Street', circle(2_000), { venueId: null, floor: null });
  const places = { a: 0, b: 120, c: 1_000, d: 2_000 };
  await app.post('/positions', {
    positions: Object.entries(places).map(([id, meters]) => position(id, meters)),
  });
  const people = async () => (await app.get('/occupancy')).items.map((item) => item.people);
  const totals = () => app.get(`/venues/${venue.id}/occupancy`);
  expect(await people()).toEqual([7, 3, 10, 2]);
  expect(await totals()).toMatchObject({
    ...{ count: 3, people: 17, stale: false },
    floors: [
      { level: 0, count: 2, people: 7 },
      { level: 1, count: 1, people: 10 },
      { level: 2, count: 0, people: 0 },
    ],
  });
  await app.post('/counts', { counts: [{ zoneId: bar.id, count: 40 }] });
  expect(await totals()).toMatchObject({ count: 3, people: 53 });
  await app.post('/counts', { counts: [{ zoneId: hall.id, count: 100 }] });
  expect(await totals()).toMatchObject({ count: 3, people: 110 });
  await app.delete(`/zones/${hall.id}/counter`);
  expect(await people()).toEqual([7, 40, 10, 2]);
});

test('rule 35: a counter’s readings count once and in their own order, and never go below 0', async () => {
  const app = await server.createApp();
  const { id: zoneId } = await app.post('/zones', { name: 'Hall', fences: [circle()] });
  const start = Date.now() - 10 * MINUTE;
  const at = (minute: number, reading: object) => ({
    zoneId,
    timestamp: start + minute * MINUTE,
    ...reading,
  });
  const post = async (...counts: object[]) => {
    await app.post('/counts', { counts });
    return (await app.get('/occupancy')).items[0].people;
  };
  expect(await post(at(2, { in: 5, out: 1 }), at(1, { count: 10 }), at(2, { in: 5, out: 1 }))).toBe(14);
  await Promise.all([1, 2, 3].map(() => post(at(3, { out: 20 }), at(4, { in: 2 }))));
  expect(await post(at(4, { in: 2, counterId: 'side door' }))).toBe(4);
  expect(await post(at(0, { in: 50 }))).toBe(4);
  expect(await post(at(2.5, { in: 9 }))).toBe(7);
  expect((await app.get('/occupancy')).items[0]).toMatchObject({
    count: 0,
    stale: false,
    counter: { stale: true },
  });

  const bad = [
    at(5, { count: 1, in: 1 }),
    at(5, { in: -1 }),
    at(30, { in: 1 }),
    { zoneId: '999999', count: 1 },
  ];
  const { accepted, rejected } = await app.post('/counts', { counts: [...bad, at(5, { in: 1 })] });
  expect([accepted, await post()]).toEqual([1, 8]);
  expect(rejected.map(({ reason }) => reason).join('\n')).toMatch(
    /either.*\n.*negative\n.*future.*\n.*no such zone/,
  );
  const history = await app.get(`/live/history?from=${start - MINUTE}&to=${start + 5 * MINUTE}&steps=6`);
  expect(history.zones[0].counted).toEqual([null, 50, 10, 14, 3, 7, 8]);
});

test('a day’s report has each zone’s peak and its time over capacity, by estimate and then by counter', async () => {
  const app = await server.createApp({ peoplePerDevice: 3, presenceTimeoutSeconds: 604_800 });
  const hall = await app.post('/zones', { name: 'Hall', fences: [circle()], capacity: 5 });
  await app.post('/zones', { name: 'Bar', fences: [circle(1_000)] });
  const day = new Date(Date.now() - 2 * 86_400_000).toISOString().slice(0, 10);
  const at = (minute: number) => Date.parse(day) + minute * MINUTE;
  const moves = [
    ['a', 0, -60],
    ['b', 0, 10],
    ['c', 0, 15],
    ['c', 500, 16],
    ['b', 500, 30],
    ['d', 1_000, 2_000],
  ];
  await app.post('/positions', {
    positions: moves.map(([id, meters, minute]) => position(id, meters, at(minute))),
  });
  const zones = async () => (await app.get(`/live/day?day=${day}`)).zones;
  expect(await zones()).toMatchObject([
    {
      peakCount: 3,
      peakPeople: 9,
      peakAt: new Date(at(15)).toISOString(),
      peopleFrom: 'estimate',
      secondsOverCapacity: 1_200,
    },
    { peakCount: 0, peakPeople: 0, peakAt: null, secondsOverCapacity: null },
  ]);
  const counts = [
    [20, 5],
    [100, 12],
    [103, 0],
    [1_439, 6],
  ].map(([minute, count]) => ({ zoneId: hall.id, timestamp: at(minute), count }));
  await app.post('/counts', { counts });
  expect((await zones())[0]).toMatchObject({
    peakCount: 3,
    peakPeople: 12,
    peopleFrom: 'counter',
    secondsOverCapacity: 840,
  });
});
