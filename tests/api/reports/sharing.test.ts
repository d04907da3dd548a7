import { expect, test } from 'vitest';
import { circle, point, position } from '../../support/places';
import { clientFor } from '../support/client';
import { useServer } from '../support/server';
import { listenTo } from '../support/stream';

const server = useServer();

async function share(app, limits) {
  const { token } = await app.post('/share-links', { name: 'Public', ...limits });
  return clientFor(`${server.url}/api/v1/shared/${token}`);
}

async function uploadPlan(app) {
  const features = [0, 1].map((level) => ({
    type: 'Feature',
    properties: { level, name: `Room on ${level}` },
    geometry: { type: 'Point', coordinates: point() },
  }));
  const body = JSON.stringify({ type: 'FeatureCollection', features });
  const response = await fetch(`${app.base}/plan-files`, { method: 'POST', headers: app.headers, body });
  return { type: 'geojson', fileId: (await response.json()).id };
}

test('a link to chosen zones tells nothing of the others, by any of its routes', async () => {
  const app = await server.createApp();
  const [plan, otherPlan] = [await uploadPlan(app), await uploadPlan(app)];
  const floors = ['Ground', 'Private floor'].map((name, level) => ({ name, level, plan }));
  const hall = await app.post('/venues', { name: 'Hall', floors });
  await app.post('/venues', { name: 'Private annex', floors: [{ ...floors[0], plan: otherPlan }] });
  const where = { venueId: hall.id, floor: 0 };
  const cafe = await app.post('/zones', { name: 'Café', fences: [circle()], ...where });
  const office = await app.post('/zones', { name: 'Private office', fences: [circle(1_000)], ...where });
  const link = await share(app, { zoneIds: [cafe.id] });
  const stream = await listenTo(`${link.base}/stream`);
  const everything = await listenTo(`${(await share(app, {})).base}/stream`);
  await expect.poll(() => [stream, everything].map(({ named }) => named('snapshot').length)).toEqual([1, 1]);

  await app.post('/positions', { positions: [position('clerk', 1_000)] });
  await app.patch(`/zones/${office.id}`, { capacity: 3 });
  await expect.poll(() => everything.named('edited')).toHaveLength(1);
  await expect.poll(() => everything.named('change').flatMap(({ venues }) => venues)).not.toEqual([]);
  expect(stream.events.filter(({ event }) => event !== 'ping')).toMatchObject([{ event: 'snapshot' }]);

  await app.post('/positions', { positions: [position('guest')] });
  await app.patch(`/zones/${cafe.id}`, { capacity: 2 });
  await expect.poll(() => stream.named('edited')).toHaveLength(1);
  await expect.poll(() => stream.named('change').flatMap(({ signals }) => signals)).not.toEqual([]);
  const messages = [...stream.named('snapshot'), ...stream.named('change')];
  const named = messages.flatMap(({ zones, signals, venues }) => [...zones, ...signals, ...venues]);
  expect(new Set(named.map((row) => row[0]))).toEqual(new Set([cafe.id]));

  const [view, status] = [await link.get(''), await link.get('/status')];
  expect(view).toMatchObject({ zones: [{ name: 'Café' }], venues: [{ floors: [{ name: 'Ground' }] }] });
  expect(status.zones).toEqual([
    { id: cafe.id, name: 'Café', word: 'busy', figure: { people: 1, source: 'devices' } },
  ]);
  expect(JSON.stringify(view)).not.toContain('Private');
  const plans = [
    `${plan.fileId}?level=0`,
    `${plan.fileId}?level=1`,
    plan.fileId,
    `${otherPlan.fileId}?level=0`,
  ];
  const replies = await Promise.all(plans.map((path) => fetch(`${link.base}/plan-files/${path}`)));
  expect(replies.map((reply) => reply.status)).toEqual([200, 404, 404, 404]);
});

test('a link in words gives no number, and a stale count is unknown rather than quiet', async () => {
  const app = await server.createApp();
  const plan = await uploadPlan(app);
  const venue = await app.post('/venues', {
    name: 'Hall',
    peoplePerDevice: 4,
    floors: [{ name: 'Ground', level: 0, plan }],
  });
  const bare = await app.post('/zones', { name: 'No capacity', fences: [circle(9_000)] });
  const refusals = [{}, { zoneIds: [bare.id] }, { zoneIds: ['999999'] }, { zoneIds: [] }].map((limits) =>
    app.send('POST', '/share-links', { name: 'Public', shows: 'words', ...limits }),
  );
  for (const { status } of await Promise.all(refusals)) expect(status).toBe(400);

  const zones = [];
  for (const [index, capacity] of [9, 8, 4, 100, 100].entries())
    zones.push(
      await app.post('/zones', {
        name: 'Room',
        capacity,
        venueId: venue.id,
        fences: [circle(1_000 * index)],
      }),
    );
  const link = await share(app, { shows: 'words' });
  const inWords = (...words) => words.map((word, index) => ({ id: zones[index].id, name: 'Room', word }));
  const shown = async () => (await link.get('/status')).zones;
  expect(await shown()).toEqual(inWords(...zones.map(() => 'unknown')));

  const silent = [100, 95, 90].map((seconds) => position('silent', 3_000, Date.now() - 1_000 * seconds));
  await app.post('/positions', {
    positions: [...[0, 1, 2].map((n) => position(`phone ${n}`, 1_000 * n)), ...silent],
  });
  await expect.poll(shown).toEqual(inWords('quiet', 'busy', 'full', 'unknown', 'quiet'));
  await app.post('/counts', { counts: [{ zoneId: zones[3].id, count: 100 }] });
  await expect.poll(shown).toEqual(inWords('quiet', 'busy', 'full', 'full', 'quiet'));

  expect(await link.get('')).toMatchObject({ shows: 'words', zones: [], venues: [] });
  expect((await link.send('GET', '/stream')).status).toBe(403);
  expect((await link.send('GET', `/plan-files/${plan.fileId}?level=0`)).status).toBe(404);
});
