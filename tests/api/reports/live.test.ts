import { expect, onTestFinished, test } from 'vitest';
import { createUser } from '@/lib/server/access/auth/create-user';
import { startOfDay } from '@/lib/server/reports/live/count-queries';
import { Readers } from '@/lib/server/reports/live/readers';
import { alertRule, when } from '../../support/alert-rules';
import { circle, point, position } from '../../support/places';
import { seededRandom } from '../../support/random';
import { clientFor } from '../support/client';
import { TestServer, useServer } from '../support/server';
import { listenTo } from '../support/stream';

const server = useServer();

/** What a page would show: by zone, the count, entries, exits and crossings each way. */
function shownBy({ events }) {
  let rows = {};
  for (const { event, data } of events) {
    if (event === 'snapshot') rows = {};
    for (const [zoneId, count, , ...flows] of data.zones ?? []) rows[zoneId] = [count, ...flows];
  }
  return Object.fromEntries(Object.entries(rows).filter(([, row]) => row.some(Boolean)));
}

function recount(events, time = Infinity) {
  const rows = {};
  for (const { zoneId, type, direction } of events.filter(({ timestamp }) => Date.parse(timestamp) <= time)) {
    const row = (rows[zoneId] ??= [0, 0, 0, 0, 0]);
    row[['enter', 'exit', 'left_to_right', 'right_to_left'].indexOf(direction ?? type) + 1]++;
    row[0] = row[1] - row[2];
  }
  return rows;
}

/** A time zone in which it is now about noon, so that no test straddles midnight. */
function noonZone() {
  const hours = new Date().getUTCHours() - 12;
  return `Etc/GMT${hours < 0 ? '' : '+'}${hours}`;
}

test("another server's live counts, and the history, equal a recount after a random run with timeouts and edits", async () => {
  const other = await new TestServer({ DATABASE_URL: server.env.DATABASE_URL }).start();
  onTestFinished(() => other.stop());
  const app = await server.createApp({ timeZone: noonZone(), presenceTimeoutSeconds: 100 });
  const listen = () => listenTo(`${other.url}/api/v1/apps/${app.id}/live/stream`, app.headers);
  const random = seededRandom(5);
  const somewhere = () => ({ name: 'Zone', fences: [circle(random() * 1_000, 0, 50 + random() * 200)] });
  await app.post('/zones', {
    name: 'Gate',
    fences: [{ type: 'geoline', points: [point(500, -50), point(500, 50)] }],
  });
  const zones = await Promise.all([1, 2, 3, 4].map(() => app.post('/zones', somewhere())));
  const streams = [await listen()];
  const start = Date.now() - 40 * 30_000;
  for (let round = 1; round <= 40; round++) {
    const moving = Array.from({ length: 30 }, (_, n) => `phone ${n}`).filter(() => random() < 0.4);
    await app.post('/positions', {
      positions: moving.map((id) => position(id, random() * 1_000, start + round * 30_000)),
    });
    const [index, chance] = [Math.floor(random() * zones.length), random()];
    if (chance < 0.2)
      await app.patch(`/zones/${zones[index].id}`, { ...somewhere(), enabled: random() < 0.8 });
    else if (chance < 0.3) {
      await app.delete(`/zones/${zones[index].id}`);
      zones[index] = await app.post('/zones', somewhere());
    }
    if (round === 20) streams.push(await listen());
  }
  const events = await app.all('/events');
  expect(new Set(events.map(({ reason }) => reason))).toEqual(
    new Set([undefined, 'timeout', 'zone_changed']),
  );
  const isRecount = async (stream) => expect(shownBy(stream)).toEqual(recount(await app.all('/events')));
  for (const stream of streams) await expect.poll(() => isRecount(stream).then(() => true)).toBe(true);

  const history = await app.get(`/live/history?from=${start}&to=${start + 600_000}&steps=20`);
  for (let step = 0; step <= 20; step++) {
    const counts = Object.entries(recount(events, start + step * 30_000)).map(([zoneId, [count]]) => [
      zoneId,
      count,
    ]);
    const told = history.zones.map(({ zoneId, counts }) => [zoneId, counts[step]]);
    expect(told.filter(([, count]) => count).sort()).toEqual(counts.filter(([, count]) => count).sort());
  }
});

async function occupiedApp() {
  const app = await server.createApp({ timeZone: noonZone() });
  const zone = await app.post('/zones', { name: 'Stage', fences: [circle()] });
  await app.post('/positions', { positions: [position('private-phone', 0, undefined, { floor: 1 })] });
  return { app, zone, counts: { [zone.id]: [1, 1, 0, 0, 0] } };
}

test('a share link shows counts but no devices, until it is revoked', async () => {
  const { app, counts } = await occupiedApp();
  const { id, token } = await app.post('/share-links', { name: 'Gate screen' });
  const shared = clientFor(`${server.url}/api/v1/shared/${token}`);
  const stream = await listenTo(`${shared.base}/stream`);
  await expect.poll(() => shownBy(stream)).toEqual(counts);
  const view = await shared.get('');
  expect(view.zones).toMatchObject([{ name: 'Stage', fences: [{ type: 'circle' }] }]);
  expect(JSON.stringify([stream.events, view])).not.toContain('private-phone');
  await app.delete(`/share-links/${id}`);
  await expect.poll(() => stream.isOpen).toBe(false);
  expect((await shared.send('GET', '')).status).toBe(404);
});

test('a viewer gets counts, but no events, dots, devices or alerts about one', async () => {
  const { app, counts } = await occupiedApp();
  await app.put('/alert-rules', { rules: [alertRule([when('time_in_zone', 'greaterThanInclusive', 0)])] });
  await expect.poll(() => app.all('/alerts')).toMatchObject([{ deviceId: 'private-phone' }]);
  const person = { name: 'Viewer', email: 'viewer@example.com', role: 'viewer', appIds: null };
  const password = 'a long test password';
  await createUser(server.parts.db, person, password);
  const viewer = app.as({ cookie: await server.signIn({ ...person, password }) });
  const [own, theirs] = [
    await listenTo(`${app.base}/live/stream`, app.headers),
    await listenTo(`${app.base}/live/stream`, viewer.headers),
  ];
  await expect.poll(() => [shownBy(own), shownBy(theirs)]).toEqual([counts, counts]);
  expect(JSON.stringify(own.events)).toContain('private-phone');
  expect(JSON.stringify([theirs.events, await viewer.get('/alerts')])).not.toContain('private-phone');
  for (const path of ['/live/devices', '/live/dots'])
    expect((await viewer.send('GET', path)).status).toBe(403);
});

test('dots are those in view and on the floor, and are merged when there are many', async () => {
  const { app, zone } = await occupiedApp();
  const dots = (query = '') => app.get(`/live/dots?west=359&south=51&east=361&north=52${query}`);
  expect(await dots()).toEqual({ total: 1, dots: [[...point(), 1, 'private-phone']] });
  expect((await dots('&floor=2')).total).toBe(0);
  await app.post('/positions', {
    positions: Array.from({ length: 2_500 }, (_, n) => position(`phone ${n}`, 200 + n)),
  });
  const merged = await dots();
  expect(merged.dots.length).toBeLessThan(10);
  expect(merged.dots.reduce((sum, [, , count]) => sum + count, 0)).toBe(2_501);
  for (const query of ['q=PRIVATE', `zoneId=${zone.id}`])
    expect(await app.get(`/live/devices?${query}`)).toMatchObject({
      total: 1,
      items: [{ zoneIds: [zone.id] }],
    });
});

test('a venue’s devices are those in its zones or between them, and a zone says when its last timed out', async () => {
  const app = await server.createApp();
  const [here, there] = [
    await app.post('/venues', { name: 'Here' }),
    await app.post('/venues', { name: 'There' }),
  ];
  const zones = [];
  for (const [east, { id }] of [
    [0, here],
    [1_000, here],
    [700, there],
  ])
    zones.push(await app.post('/zones', { name: `At ${east}`, fences: [circle(east)], venueId: id }));
  const places = { hall: 0, corridor: 300, neighbour: 700, away: 5_000 };
  await app.post('/positions', { positions: Object.entries(places).map(([id, east]) => position(id, east)) });
  const listed = async ({ id }) =>
    (await app.get(`/live/devices?venueId=${id}`)).items.map(({ deviceId }) => deviceId).sort();
  expect([await listed(here), await listed(there)]).toEqual([['corridor', 'hall'], ['neighbour']]);
  expect((await app.get(`/live/dots?west=-1&south=51&east=1&north=52&venueId=${here.id}`)).total).toBe(2);
  expect((await app.send('GET', '/live/devices?venueId=999999')).status).toBe(400);

  const longAgo = Date.now() - 3_600_000;
  await app.post('/positions', { positions: [position('gap', 1_000, longAgo), position('gap', 5_000)] });
  const stream = await listenTo(`${app.base}/live/stream`, app.headers);
  await expect
    .poll(() => stream.named('snapshot')[0]?.signals)
    .toContainEqual([zones[1].id, longAgo, false, null, true]);
});

test('a slow reader is sent nothing until it catches up, and then one snapshot', () => {
  const sent = [];
  let isBehind = false;
  const readers = new Readers();
  readers.add({ send: (event, json) => sent.push(`${event} ${json}`), isBehind: () => isBehind }, false);
  for (let count = 1; count <= 100; count++) {
    isBehind = count > 2 && count < 100;
    readers.publish(() => ({ zones: [count] }), { zones: [count] });
  }
  expect(sent).toEqual(['snapshot {"zones":[1]}', 'change {"zones":[2]}', 'snapshot {"zones":[100]}']);
});

test('the day starts at local midnight, even when the clocks change', () => {
  expect(startOfDay('Europe/London', Date.parse('2026-03-29T12:07:00Z'))).toEqual(
    new Date('2026-03-29T00:00:00Z'),
  );
  expect(startOfDay('Asia/Kathmandu', Date.parse('2026-06-01T01:00:00Z'))).toEqual(
    new Date('2026-05-31T18:15:00Z'),
  );
});

test('renaming a Geoline’s directions renames its past crossings', async () => {
  const app = await server.createApp();
  const fences = [{ type: 'geoline', points: [point(0, -100), point(0, 100)] }];
  const gate = await app.post('/zones', { name: 'Gate', fences });
  const positions = [-50, 50].map((east, step) =>
    position('phone', east, Date.now() - 10_000 + 5_000 * step),
  );
  await app.post('/positions', { positions });
  const directionNames = { left_to_right: 'in', right_to_left: 'out' };
  await app.patch(`/zones/${gate.id}`, { directionNames });
  expect(await app.all('/events')).toMatchObject([{ direction: 'left_to_right', directionName: 'in' }]);
  expect(await app.all('/live/zones')).toMatchObject([{ directionNames }]);
  const alike = { directionNames: { left_to_right: 'in', right_to_left: 'In' } };
  expect((await app.send('PATCH', `/zones/${gate.id}`, alike)).status).toBe(400);
});
