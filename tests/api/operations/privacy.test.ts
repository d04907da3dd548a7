import { EventEmitter } from 'node:events';
import { expect, test, vi } from 'vitest';
import { DAY_MS, HOUR_MS } from '@/lib/model/time';
import { getApp } from '@/lib/server/catalog/apps/queries';
import { enforceRetention } from '@/lib/server/operations/privacy/retention';
import { KEPT_UNTIL_ERASED, RETENTION_RULES } from '@/lib/server/operations/privacy/retention-rules';
import { ownSchema, tablesWith } from '@/lib/server/platform/db/own-tables';
import { alertRule, when } from '../../support/alert-rules';
import { campaignFor, circle, point, position } from '../../support/places';
import { clientFor } from '../support/client';
import { addPerson, furnish, tablesHolding, untilAlerted, visit } from '../support/furnish';
import { useServer } from '../support/server';
import { listenTo } from '../support/stream';

const server = useServer();

async function busyApp(deviceId: string, settings = {}) {
  const app = await server.createApp(settings);
  const things = await furnish(app);
  await app.post('/webhooks', { url: `${server.url}/healthz` });
  await visit(app, deviceId);
  await untilAlerted(app);
  return { ...app, ...things };
}

const ageBy = async (app, ms: number) =>
  enforceRetention(server.parts, await getApp(server.parts.db, app.id), Date.now() + ms);
const trailOf = (app, deviceId) => app.all(`/devices/${deviceId}/trail`);
const pastVisits = async (deviceId) =>
  (await server.sql('select memory from device_states where device_id = $1', [deviceId]))[0].memory.history
    .visits;

test('every table of device data belongs to an app, and has a retention rule or is declared to need none', () => {
  const handled = [...RETENTION_RULES.map(({ table }) => table), ...KEPT_UNTIL_ERASED];
  const names = (column) => tablesWith(column).map(({ name }) => name);
  expect(
    names('device_id').filter((name) => !handled.includes(name) || !names('app_id').includes(name)),
  ).toEqual([]);
});

test('fixes go after 7 days and the rest after a year, and the device carries on', async () => {
  const app = await busyApp('aging');
  await ageBy(app, 7 * DAY_MS - HOUR_MS);
  expect(await trailOf(app, 'aging')).toHaveLength(42);
  await ageBy(app, 7 * DAY_MS + HOUR_MS);
  expect(await trailOf(app, 'aging')).toEqual([]);
  expect((await app.get('/devices/aging')).position).toBeNull();
  expect(await app.all('/events')).toHaveLength(3);
  expect(await pastVisits('aging')).toHaveLength(1);
  // An incident stays for as long as it is open.
  await app.put('/alert-rules', { rules: [] });
  await ageBy(app, 365 * DAY_MS + HOUR_MS);
  const left = await tablesHolding(server, 'app_id', app.id);
  const emptied = RETENTION_RULES.filter(({ set }) => !set).map(({ table }) => table);
  expect(left.filter((name) => emptied.includes(name))).toEqual([]);
  expect(await pastVisits('aging')).toEqual([]);
  await app.post('/positions', { positions: [position('aging', 900)] });
  expect(await trailOf(app, 'aging')).toHaveLength(1);
  expect(await app.all('/events')).toMatchObject([{ type: 'exit' }]);
});

test('beacon signals and a held fix go with the positions, and waiting actions with the events', async () => {
  const app = await server.createApp({ noiseFilter: {} });
  await app.post('/beacons', { name: 'Till', mac: 'AA:BB:CC:DD:EE:01' });
  const zone = await app.post('/zones', { name: 'Shop', fences: [circle()] });
  await app.post('/campaigns', campaignFor([zone.id], { trigger: { type: 'dwell', dwellSeconds: 3 } }));
  const heard = { beacons: [{ mac: 'AA:BB:CC:DD:EE:01', rssi: -60 }] };
  await app.post('/positions', {
    positions: [position('gone', 0, Date.now() - 9_000, heard), position('gone', 30_000, Date.now() - 8_000)],
  });
  const kept = async () => {
    const [{ memory, waiting }] = await server.sql(`select * from device_states where device_id = 'gone'`);
    return [memory.signals, memory.held, waiting].map(Boolean);
  };
  await expect.poll(kept).toEqual([true, true, true]);
  await ageBy(app, 8 * DAY_MS);
  expect(await kept()).toEqual([false, false, true]);
  await ageBy(app, 366 * DAY_MS);
  expect(await kept()).toEqual([false, false, false]);
});

test('a tracker that is known only by its dropped points can be erased', async () => {
  const app = await server.createApp();
  await clientFor(server.url).get(`/track/${app.publicKey}/osmand?id=lost&lat=0&lon=0`);
  await app.delete('/devices/lost');
  expect(await app.all('/dropped-points')).toEqual([]);
  expect((await app.send('DELETE', '/devices/lost')).status).toBe(404);
});

test('a row that changes while retention waits for its turn still goes', async () => {
  const app = await busyApp('busy');
  const lane = server.parts.ingest.lane(app.id);
  const byHand = lane.byHand.bind(lane);
  vi.spyOn(lane, 'byHand').mockImplementation(async (...call) => {
    await server.sql('update device_positions set lon = lon where app_id = $1', [app.id]);
    return byHand(...call);
  });
  await ageBy(app, 366 * DAY_MS);
  expect((await app.get('/devices/busy')).position).toBeNull();
});

test('retention counts from arrival, so a recording from years ago stays', async () => {
  const app = await server.createApp();
  await furnish(app);
  await visit(app, 'replayed', Date.now() - 800 * DAY_MS);
  await ageBy(app, DAY_MS);
  expect(await trailOf(app, 'replayed')).toHaveLength(42);
  expect(await pastVisits('replayed')).not.toEqual([]);
  expect(await tablesHolding(server, 'app_id', app.id)).toEqual(
    expect.arrayContaining(['events', 'decisions', 'decision_counts']),
  );
});

test('choosing to keep no fixes removes those held at once, and the last one when the device falls silent', async () => {
  const app = await busyApp('unkept');
  await app.patch('', { keepFixes: false });
  await expect.poll(() => trailOf(app, 'unkept')).toEqual([]);
  expect((await app.get('/devices/unkept')).position).not.toBeNull();
  await ageBy(app, HOUR_MS);
  expect((await app.get('/devices/unkept')).position).toBeNull();
  expect(await app.all('/events')).toHaveLength(3);
});

test('a device’s export holds its fixes, events, decisions, alerts and messages, and no one else’s', async () => {
  const app = await busyApp('exported');
  await visit(app, 'bystander');
  const held = await app.get('/devices/exported/export');
  expect(held).toMatchObject({ device: { deviceId: 'exported' }, presence: [{ zoneId: app.zone.id }] });
  expect(held.observations).toHaveLength(42);
  expect(held.observations[0]).toMatchObject({ lat: 51.5, timestamp: expect.stringMatching(/Z$/) });
  for (const section of ['events', 'decisions', 'alerts', 'webhookMessages'])
    expect(held[section], section).not.toEqual([]);
  expect(JSON.stringify(held)).not.toContain('bystander');
});

/** Whether any text that can be reached from the value, through objects, arrays, maps and sets, holds `sought`. */
function holdsText(root: object, sought: string) {
  const reached = new Set<unknown>([root]);
  for (const value of reached) {
    if (typeof value === 'string' && value.includes(sought)) return true;
    // Connections lead to Node's own buffers and timers, and the rest of the process.
    if (
      typeof value !== 'object' ||
      !value ||
      value instanceof EventEmitter ||
      ArrayBuffer.isView(value) ||
      'hasRef' in value
    )
      continue;
    const inner =
      value instanceof Map || value instanceof Set
        ? [...value.entries()].flat()
        : Object.values(Object.getOwnPropertyDescriptors(value)).map((field) => field.value);
    for (const each of inner) reached.add(each);
  }
  return false;
}

test('erasing a device leaves its id in no table and no cache, and other devices as they were', async () => {
  const app = await busyApp('to-be-erased');
  await visit(app, 'neighbour');
  for (const value of ['to-be-erased', ['neighbour', 'to-be-erased']]) {
    const rule = alertRule([when('device_id', Array.isArray(value) ? 'in' : 'equal', value)], {
      title: 'Look: to-be-erased',
    });
    await app.put('/alert-rules', { rules: [{ ...rule, name: 'Watch to-be-erased', disabled: true }] });
  }
  const [lon, lat] = point();
  for (const acc of [5, -1])
    await clientFor(server.url).post(`/track/${app.publicKey}/owntracks?d=to-be-erased&waypoints=true`, {
      _type: 'location',
      lon,
      lat,
      acc,
    });
  await app.get('/insights/zones');
  const live = await listenTo(`${app.base}/live/stream`, app.headers);
  await expect.poll(() => JSON.stringify(live.named('snapshot'))).toContain('to-be-erased');
  const caches = ['ingest', 'hubs', 'regions'];
  const remembering = () =>
    Object.keys(server.parts).filter((name) => holdsText(server.parts[name], 'to-be-erased'));
  expect(remembering()).toEqual(expect.arrayContaining(caches));

  await app.delete('/devices/to-be-erased');
  for (const { name } of ownSchema().tables)
    expect(
      await server.sql(`select t::text from ${name} t where t::text like '%to-be-erased%'`),
      name,
    ).toEqual([]);
  await expect.poll(remembering).toEqual([]);
  await expect.poll(() => JSON.stringify(live.named('snapshot').at(-1))).not.toContain('to-be-erased');
  expect((await app.get('/alert-rules')).rules[0].conditions.all[0].value).toEqual([
    'neighbour',
    '(erased device)',
  ]);
  expect(await app.all('/occupancy')).toMatchObject([{ count: 1 }]);
  expect(await trailOf(app, 'neighbour')).toHaveLength(42);
  await app.post('/positions', { positions: [position('to-be-erased')] });
  expect(await app.all('/events?deviceId=to-be-erased')).toMatchObject([{ type: 'enter' }]);
});

test('deleting an app needs its name, and leaves nothing of it but an audit entry', async () => {
  const [app, other, admin] = [await busyApp('a', { name: 'Old' }), await busyApp('a'), await server.admin()];
  const person = await addPerson(server, 'viewer', [app.id, other.id]);
  expect((await admin.send('DELETE', `/apps/${app.id}?confirm=old`)).status).toBe(400);
  await admin.delete(`/apps/${app.id}?confirm=Old`);
  expect(await tablesHolding(server, 'app_id', app.id)).toEqual([]);
  expect((await app.send('POST', '/positions', { positions: [position('a')] })).status).toBe(401);
  expect((await person.get('/account')).appIds).toEqual([other.id]);
  expect(await trailOf(other, 'a')).toHaveLength(42);
  expect((await admin.all('/server-audit'))[0]).toMatchObject({
    action: 'deleted',
    kind: 'app',
    name: 'Old',
  });
});
