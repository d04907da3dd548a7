import { expect, test } from 'vitest';
import { MINUTE_MS } from '@/lib/model/time';
import { Hereabouts } from '@/lib/sdk';
import { MESSAGE, campaignFor, circle, point } from '../../../support/places';
import { useServer } from '../../support/server';
import { phoneFor } from './phone';

const server = useServer();
const UUID = 'f7826da6-4fa2-4e98-8024-bc5b71e0893e';

async function setUp(campaign = {}, options = {}) {
  const app = await server.createApp();
  const zone = await app.post('/zones', { name: 'Stage', fences: [circle()] });
  const saved = await app.post('/campaigns', campaignFor([zone.id], campaign));
  return { app, zone, campaign: saved, phone: await phoneFor(server, app, options) };
}

test('a phone walks in and out, gets its own message once, and reports it shown and opened', async () => {
  let tap;
  const { app, phone } = await setUp(
    { audience: { tags: 'member' }, actions: [{ ...MESSAGE, title: 'Hello {name}' }] },
    { notifier: (_, open) => Boolean((tap = open)) },
  );
  const { sdk, heard } = phone;
  sdk.setUserId('customer-1');
  sdk.setTags(['member', 'trial']);
  sdk.removeTags('trial');
  sdk.setProperties({ name: 'Visitor', age: 30, joined: new Date('2026-01-01') });
  await phone.goTo(500, undefined, { heading: 90, speed: NaN });
  expect(sdk.loadedCampaigns()).toMatchObject([{ name: 'Welcome', wouldFire: true, distanceMeters: 400 }]);
  await phone.goTo(0);
  expect(sdk.enteredZones()).toMatchObject([{ name: 'Stage' }]);
  tap();
  sdk.sendEvent('buy', 'hat');
  await phone.goTo(500);

  expect(heard).toMatchObject({
    heading: [90],
    zoneEntered: [{ name: 'Stage' }],
    zoneExited: [{ name: 'Stage' }],
    notification: [{ title: 'Hello Visitor', isOffline: false }],
    tap: [{ title: 'Hello Visitor' }],
    error: [],
  });
  expect(await app.get(`/devices/${sdk.profile.deviceId}`)).toMatchObject({
    alias: 'customer-1',
    tags: ['member'],
    properties: { age: 30, joined: { date: '2026-01-01T00:00:00.000Z' } },
  });
  const stored = `select opened_at is not null as opened, item_id, waiting
    from notification_receipts join in_app_events using (app_id) join device_states using (app_id) where app_id = $1`;
  expect(await server.sql(stored, [app.id])).toEqual([{ opened: true, item_id: 'hat', waiting: null }]);
});

test('online the server decides, even when the phone’s rules are out of date', async () => {
  const { app, campaign, phone } = await setUp();
  await app.patch(`/campaigns/${campaign.id}`, { status: 'paused' });
  await phone.goTo(0);
  expect(phone.titles()).toEqual([]);
  expect(phone.sdk.loadedCampaigns()).toMatchObject([{ wouldFire: false, outcome: 'paused' }]);
});

test('being enabled or disabled is remembered, and a disabled phone sends nothing', async () => {
  const { phone } = await setUp();
  const { deviceId } = phone.sdk.profile;
  await phone.reopen();
  expect(await phone.goTo(0)).toBe(true);
  await phone.sdk.disable();
  await phone.reopen();
  phone.requests.length = 0;
  expect(await phone.goTo(500)).toBe(false);
  expect([phone.sdk.isEnabled, phone.sdk.profile.deviceId, phone.requests]).toEqual([false, deviceId, []]);
  expect(phone.sdk.sentNotifications()).toMatchObject([{ title: 'Welcome' }]);
});

test('a listening phone gets an edit and a dwell without asking', async () => {
  const { app, zone, phone } = await setUp({ status: 'draft' }, { listen: true });
  await phone.goTo(500);
  const trigger = { type: 'dwell', dwellSeconds: 1 };
  const actions = [{ type: 'custom', data: { door: 4 } }];
  await app.post('/campaigns', campaignFor([zone.id], { kind: 'listening', trigger, actions }));
  await expect.poll(() => phone.sdk.loadedCampaigns()).toHaveLength(1);
  await phone.goTo(0);
  await expect.poll(() => phone.heard.listening).toMatchObject([{ data: { door: 4 }, isOffline: false }]);
  expect(phone.titles()).toEqual([]);
});

test('rules are asked for again with their ETag after an edit, and afresh after a long journey', async () => {
  const { app, zone, phone } = await setUp();
  await phone.goTo(500);
  await app.post('/zones', { name: 'Far', fences: [circle(90_000)] });
  await phone.goTo(500);
  expect(phone.requests.at(-1)).toBe('rules?engine=3 304');
  expect(phone.sdk.nearestCircles()).toEqual([
    { zoneId: zone.id, name: 'Stage', center: point(), radiusMeters: 100 },
  ]);
  await phone.goTo(89_000);
  expect(phone.sdk.monitoredZones()).toMatchObject([{ name: 'Far' }]);
});

test('the filter can change or suppress a notification, and a handler that throws stops nothing', async () => {
  const answers = [(sent) => ({ ...sent, title: 'Changed' }), () => null];
  const { phone } = await setUp({}, { notificationFilter: async (sent) => answers.shift()(sent) });
  phone.sdk.on('zoneEntered', () => {
    throw new Error('A bug in the app');
  });
  for (const east of [0, 500, 0]) await phone.goTo(east);
  expect([phone.titles(), answers]).toEqual([['Changed'], []]);
  expect(JSON.stringify(phone.sdk.debugLog())).toContain('A bug in the app');
});

test('the contextual page comes from the server, or offline from the phone', async () => {
  const action = { type: 'web_page', url: 'https://example.com/stage' };
  const { phone } = await setUp({ kind: 'page', actions: [action] });
  expect(await phone.sdk.contextualPage()).toBeNull();
  await phone.goTo(0);
  expect(await phone.sdk.contextualPage()).toMatchObject({ action });
  phone.line = 'down';
  expect(await phone.sdk.contextualPage()).toMatchObject({ action });
});

test('beacons are entered, ranged and exited, however their identity is spelt', async () => {
  let hear;
  const { app, phone } = await setUp({}, { beacons: (report) => ((hear = report), () => {}) });
  const beacon = await app.post('/beacons', { name: 'Door', uuid: UUID, major: 1, minor: 2, txPower: -60 });
  await app.post('/zones', { name: 'Entrance', fences: [], beaconIds: [beacon.id] });
  await phone.sdk.sync();
  const identity = { uuid: UUID.toUpperCase().replaceAll('-', ''), major: 1, minor: 2 };
  hear([{ ...identity, rssi: -60 }]);
  hear([{ ...identity, rssi: -60 }]);
  hear([{ ...identity, left: true }]);
  const heard = { beaconId: beacon.id, distanceMeters: 1 };
  expect(phone.heard).toMatchObject({
    beaconEntered: [heard],
    beaconsRanged: [[heard], [heard]],
    beaconExited: [heard],
    zoneEntered: [{ name: 'Entrance' }],
  });
  await phone.sdk.sync();
  expect((await app.all('/events')).map(({ type }) => type)).toEqual(['exit', 'enter']);
});

test('five minutes in one place outside every zone is a visit', async () => {
  const { phone } = await setUp();
  const start = Date.now() - 25 * MINUTE_MS;
  const walk = [
    [900, 0],
    [920, 4],
    [910, 6],
    [900, 8],
    [0, 10],
    [0, 20],
  ];
  for (const [east, minute] of walk) await phone.goTo(east, start + minute * MINUTE_MS);
  const [arrivedAt, leftAt] = [start, start + 8 * MINUTE_MS].map((time) => new Date(time).toISOString());
  expect(phone.heard.visit).toMatchObject([
    { arrivedAt, leftAt: null },
    { arrivedAt, leftAt },
  ]);
});

test('bad input is reported and blocks nothing, and a bad key is refused', async () => {
  const { app, phone } = await setUp();
  phone.sdk.reportLocation({ lat: NaN, lon: 0 });
  phone.sdk.sendEvent('');
  phone.sdk.setUserId('x'.repeat(6e6));
  await phone.goTo(0);
  expect(phone.heard.error.map(({ code }) => code)).toEqual(['rejected', 'rejected', 'rejected']);
  await expect.poll(phone.titles).toEqual(['Welcome']);
  const stranger = await Hereabouts.create({ url: server.url, appId: app.id, publicKey: 'wrong' });
  await expect(stranger.enable()).rejects.toMatchObject({ code: 'unauthorised' });
});

test('an erased device stops and forgets, and comes back as a new one only when enabled again', async () => {
  const { app, phone } = await setUp();
  await phone.goTo(0);
  const { deviceId } = phone.sdk.profile;
  await app.delete(`/devices/${deviceId}`);
  await phone.goTo(1);
  expect([phone.sdk.status, phone.sdk.sentNotifications(), await app.all('/devices')]).toEqual([
    'disabled',
    [],
    [],
  ]);
  await phone.sdk.enable();
  expect(phone.sdk.profile.deviceId).not.toBe(deviceId);
});
