import { expect, test } from 'vitest';
import { campaignFor, circle, position } from '../../support/places';
import { useServer } from '../support/server';

const server = useServer();

async function shop() {
  const app = await server.createApp();
  return { app, zone: await app.post('/zones', { name: 'Shop', fences: [circle()] }) };
}

test('the list gives each campaign’s state, next active time and recent sends', async () => {
  const { app, zone } = await shop();
  const later = { startsAt: '2100-07-01T00:00:00Z', hours: [{ days: ['fri'], from: '21:00', to: '04:00' }] };
  const variations = [
    {},
    { schedule: later },
    { schedule: { endsAt: '2020-01-01' } },
    { actions: [] },
    { status: 'paused' },
  ];
  for (const more of variations) await app.post('/campaigns', campaignFor([zone.id], more));
  await app.post('/positions', { positions: [position('a'), position('b')] });
  expect(await app.all('/campaigns/summaries')).toMatchObject([
    { state: 'live', zoneNames: ['Shop'], recentSends: [0, 0, 0, 0, 0, 0, 2] },
    { state: 'scheduled', nextActiveAt: '2100-07-02T20:00:00.000Z', timeZone: 'Europe/London' },
    { state: 'ended', nextActiveAt: null },
    { state: 'blocked', findings: [{ field: 'actions' }] },
    { state: 'paused', recentSends: [0, 0, 0, 0, 0, 0, 0] },
  ]);
  expect(await app.all('/campaigns/summaries?status=paused')).toHaveLength(1);
});

test('a duplicate is a draft with the same settings, and an unsaved campaign can be checked', async () => {
  const { app, zone } = await shop();
  const original = await app.post('/campaigns', campaignFor([zone.id], { priority: 3 }));
  const copy = await app.post(`/campaigns/${original.id}/duplicate`);
  expect(copy).toMatchObject({
    name: 'Welcome (copy)',
    status: 'draft',
    priority: 3,
    actions: original.actions,
  });
  expect(await app.post('/campaigns/check', copy)).toEqual({ findings: [] });
  expect((await app.post('/campaigns/check', { ...copy, zoneIds: [] })).findings).toMatchObject([
    { severity: 'never' },
  ]);
});

test('concurrent requests for one device cannot beat a limit of one', async () => {
  const { app, zone } = await shop();
  const next = await app.post('/zones', { name: 'Next door', fences: [circle(500)] });
  await app.post('/campaigns', campaignFor([zone.id, next.id], { limits: { maxEvents: 1 } }));
  const start = Date.now() - 1_000;
  const replies = await Promise.all(
    Array.from({ length: 12 }, (_, n) =>
      app.post('/positions', { positions: [position('a', (n % 2) * 500, start + n)] }),
    ),
  );
  expect(replies.flatMap(({ actions }) => actions)).toHaveLength(1);
});

test('zones picked by property join and leave by themselves, and the rule travels and outlives a picked zone', async () => {
  const { app, zone } = await shop();
  const zoneProperties = [{ property: 'state', operator: 'one_of', values: ['TX'] }];
  const goal = { type: 'visit', zoneIds: [zone.id], zoneProperties, windowSeconds: 60 };
  const { id } = await app.post('/campaigns', campaignFor([], { zoneProperties, goal }));
  const summaryIn = async (one) => (await one.all('/campaigns/summaries'))[0];
  const fires = async (deviceId, east) =>
    (await app.post('/positions', { positions: [position(deviceId, east)] })).actions.length;
  expect((await summaryIn(app)).findings[0].message).toBe('No zone has the properties that it asks for.');

  const austin = await app.post('/zones', {
    name: 'Austin',
    fences: [circle(900)],
    properties: { state: 'TX' },
  });
  expect([await fires('a', 0), await fires('a', 900)]).toEqual([0, 1]);
  const other = await server.createApp();
  await other.post('/configuration/import', await app.get('/configuration'));
  expect(await summaryIn(other)).toMatchObject({ state: 'live', zoneNames: ['Austin'] });

  await app.patch(`/zones/${austin.id}`, { properties: { state: 'OK' } });
  expect(await fires('b', 900)).toBe(0);
  await app.delete(`/zones/${zone.id}`);
  expect((await app.get(`/campaigns/${id}`)).goal).toEqual({ ...goal, zoneIds: [] });
  const refused = await app.send('PATCH', `/campaigns/${id}`, { goal: { type: 'visit', windowSeconds: 60 } });
  expect(refused.body.errors).toMatchObject([{ field: 'goal.zoneIds' }]);
});

test('a dwell campaign published in mid-visit promises nothing until the next visit', async () => {
  const { app, zone } = await shop();
  const move = (east) => app.post('/positions', { positions: [position('a', east)] });
  const prospect = async () => (await app.all('/devices/a/nearby-campaigns?locale=en-US'))[0];
  await move(0);
  await app.post('/campaigns', campaignFor([zone.id], { trigger: { type: 'dwell', dwellSeconds: 600 } }));
  expect(await prospect()).toMatchObject({
    wouldFire: false,
    sentence: expect.stringContaining('this visit began before the campaign did'),
  });
  await move(500);
  expect((await prospect()).sentence).toBe('Would fire if the device entered now and stayed long enough.');
  await move(0);
  expect((await prospect()).sentence).toBe('Would fire if the device stays long enough.');
});
