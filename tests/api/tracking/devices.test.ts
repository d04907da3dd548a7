import { expect, test } from 'vitest';
import { createUser } from '@/lib/server/access/auth/create-user';
import { campaignFor, circle, position } from '../../support/places';
import { type TestApp, useServer } from '../support/server';

const server = useServer();
const MINUTE = 60_000;

async function shop(zoneFields = {}) {
  const app = await server.createApp();
  return { app, zone: await app.post('/zones', { name: 'Shop', fences: [circle()], ...zoneFields }) };
}

/** One position a minute, ending now. */
function walk(app: TestApp, deviceId: string, easts: number[], more = {}) {
  const start = Date.now() - (easts.length - 1) * MINUTE;
  return app.post('/positions', {
    positions: easts.map((east, n) => position(deviceId, east, start + n * MINUTE, more)),
  });
}

async function oneByOne(app: TestApp, path: string) {
  const items = [];
  for (let cursor = ''; cursor !== null;) {
    const page = await app.get(`${path}&limit=1&cursor=${cursor}`);
    items.push(...page.items);
    cursor = page.nextCursor;
  }
  return items;
}

test('devices are found by id, alias or tag, and paged by id or by when they were last seen', async () => {
  const { app } = await shop();
  await app.patch('/devices/never', { alias: 'Till 100%', tags: ['staff'] });
  await app.post('/positions', { positions: [position('a', 0, Date.now() - MINUTE), position('b')] });
  const ids = async (query: string) =>
    (await oneByOne(app, `/devices?${query}`)).map(({ deviceId }) => deviceId);
  expect(await ids('order=id')).toEqual(['a', 'b', 'never']);
  expect(await ids('order=recent')).toEqual(['b', 'a', 'never']);
  for (const query of ['q=NEV', 'q=till', 'q=staf', 'q=%25', 'tag=staff'])
    expect(await ids(query)).toEqual(['never']);
  expect((await app.send('GET', '/devices/unknown')).status).toBe(404);
});

test('a device has its trail and visits, newest first', async () => {
  const { app, zone } = await shop();
  await walk(app, 'a/1', [0, 10, 500, 0, 20]);
  const device = await app.get('/devices/a%2F1');
  expect(device).toMatchObject({ zones: [{ id: zone.id, name: 'Shop' }], position: { lat: 51.5 } });
  const trail = await oneByOne(app, '/devices/a%2F1/trail?');
  expect(trail).toHaveLength(5);
  expect(trail[0]).toEqual(device.position);
  expect(await app.all('/devices/a%2F1/visits')).toMatchObject([
    { enteredAt: trail[1].timestamp, exitedAt: null, dwellMs: MINUTE },
    { enteredAt: trail[4].timestamp, exitedAt: trail[2].timestamp, dwellMs: 2 * MINUTE },
  ]);
});

test('decisions are filtered, paged within one trigger, and keep a deleted campaign’s name', async () => {
  const { app, zone } = await shop();
  const once = await app.post(
    '/campaigns',
    campaignFor([zone.id], { name: 'Once', limits: { maxEvents: 1 } }),
  );
  await app.post('/campaigns', campaignFor([zone.id], { name: 'Members', audience: { tags: 'member' } }));
  await walk(app, 'a', [0, 500, 0]);
  await walk(app, 'b', [0]);
  await app.delete(`/campaigns/${once.id}`);
  const read = async (query: string) =>
    (await oneByOne(app, `/decisions?${query}`)).map((d) => `${d.deviceId} ${d.campaignName} ${d.outcome}`);
  const ofA = ['a Once max_events', 'a Members audience', 'a Once fired', 'a Members audience'];
  expect(await read('deviceId=a')).toEqual(ofA);
  expect(await read(`zoneId=${zone.id}`)).toEqual(['b Once fired', 'b Members audience', ...ofA]);
  expect(await read(`campaignId=${once.id}&outcome=fired`)).toEqual(['b Once fired', 'a Once fired']);
  expect(await read(`to=${Date.now() - 1.5 * MINUTE}`)).toEqual(ofA.slice(2));
});

test('each nearby campaign gives its distance and says whether it would fire now', async () => {
  const { app, zone } = await shop();
  const far = await app.post('/zones', { name: 'Far', fences: [circle(90_000)] });
  const filters = [{ filterType: 'IN_NOW', regionId: zone.id }];
  const inside = await app.post('/segments', { name: 'Inside', filters });
  const campaigns = {
    Ready: { audience: { segmentId: inside.id } },
    Once: { limits: { maxEvents: 1 } },
    Members: { audience: { tags: '"member"' } },
    Draft: { status: 'draft' },
    Elsewhere: { zoneIds: [far.id] },
  };
  for (const [name, more] of Object.entries(campaigns))
    await app.post('/campaigns', campaignFor([zone.id], { name, ...more }));
  await walk(app, 'a', [0, 400]);
  const nearby = await app.all('/devices/a/nearby-campaigns');
  expect(nearby.map((each) => [each.campaignName, each.distanceMeters, each.sentence])).toEqual([
    ['Ready', 300, 'Would fire if the device entered now.'],
    ['Once', 300, 'Would not fire: the device has reached the limit of the campaign.'],
    ['Members', 300, 'Would not fire: the device has no tags, and they must match "member".'],
    ['Draft', 300, 'Would not fire: the campaign is a draft.'],
  ]);
  await walk(app, 'vague', [0], { accuracy: 900 });
  expect((await app.all('/devices/vague/nearby-campaigns'))[0].sentence).toContain('too inaccurate');
});

test('a viewer sees devices and counts, but not where anyone has been', async () => {
  const { app } = await shop();
  await walk(app, 'a', [0]);
  const { id } = await app.post('/segments', { name: 'Everyone' });
  const account = { name: 'Viewer', email: 'viewer@example.com', password: 'a long test password' };
  const { password, ...person } = account;
  await createUser(server.parts.db, { ...person, role: 'viewer' }, password);
  const viewer = app.as({ cookie: await server.signIn(account) });
  const hidden = { deviceId: 'a', position: null, zones: [] };
  expect(await viewer.get('/devices/a')).toMatchObject(hidden);
  expect(await viewer.all('/devices')).toMatchObject([hidden]);
  expect((await viewer.get(`/segments/${id}/count`)).count).toBe(1);
  const paths = ['trail', 'visits', 'nearby-campaigns'].map((part) => `/devices/a/${part}`);
  for (const path of [...paths, '/decisions', `/segments/${id}/devices`, `/segments/${id}/export`]) {
    expect((await viewer.send('GET', path)).status, path).toBe(403);
  }
});

test('a decision keeps the filter that failed and the value of the time, and a test tells of today’s', async () => {
  const app = await server.createApp();
  const zone = await app.post('/zones', { name: 'Shop', fences: [circle()] });
  const audience = { properties: [{ property: 'tier', operator: 'equal', value: 'gold' }] };
  const campaign = await app.post('/campaigns', campaignFor([zone.id], { audience }));
  await app.patch('/devices/a', { properties: { tier: 'silver' } });
  await app.post('/positions', { positions: [position('a')] });
  await app.patch('/devices/a', { properties: { tier: 'bronze' } });
  await app.patch(`/campaigns/${campaign.id}`, {
    audience: { properties: [{ property: 'tier', operator: 'is_not_set' }] },
  });
  expect(await app.all('/decisions')).toMatchObject([
    {
      sentence: 'Not sent: the device’s “tier” is “silver”, and must be “gold”.',
      detail: { cause: 'property', misses: [{ ...audience.properties[0], held: 'silver' }] },
    },
  ]);
  const test = () => app.post(`/campaigns/${campaign.id}/test`, { deviceId: 'a' });
  expect((await test()).notInAudience).toBe('the device’s “tier” is “bronze”, and must not be set');
  await app.patch('/devices/a', { properties: { tier: null } });
  expect((await test()).notInAudience).toBeNull();
});
