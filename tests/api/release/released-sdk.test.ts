import { expect, test } from 'vitest';
import * as releasedSdk from '../../fixtures/format-1/sdk.min.js';
import { MESSAGE, campaignFor, circle } from '../../support/places';
import { useServer } from '../support/server';
import { handsetWith } from './handset';

const server = useServer();

async function setUp(campaign = {}, options = {}) {
  const app = await server.createApp();
  const zone = await app.post('/zones', { name: 'Stage', fences: [circle()] });
  const saved = await app.post('/campaigns', campaignFor([zone.id], campaign));
  const identity = { url: server.url, appId: app.id, publicKey: app.publicKey };
  const phone = await handsetWith(releasedSdk, { ...identity, ...options });
  await phone.sdk.enable();
  return { app, zone, campaign: saved, phone };
}

/** Out of the zone and back, by steps that a fix cannot be doubted for. */
const OUT_AND_BACK = [101, 102, 99];

test('the released SDK registers, gets its message online, and reports it opened', async () => {
  const { app, campaign, phone } = await setUp({ actions: [{ ...MESSAGE, title: 'Hello {name}' }] });
  const { sdk, heard } = phone;
  sdk.setUserId('customer-1');
  sdk.setProperties({ name: 'Visitor' });
  await phone.walk(99);
  await expect.poll(() => heard.notification).toMatchObject([{ title: 'Hello Visitor', isOffline: false }]);
  sdk.reportShown(heard.notification[0].id);
  sdk.reportOpened(heard.notification[0].id);
  sdk.sendEvent('buy', 'hat');
  await phone.walk(101, 102);
  expect(heard).toMatchObject({
    zoneEntered: [{ name: 'Stage' }],
    zoneExited: [{ name: 'Stage' }],
    error: [],
  });
  expect(await app.get(`/devices/${sdk.profile.deviceId}/export`)).toMatchObject({
    device: { alias: 'customer-1' },
    inAppEvents: [{ actionName: 'buy', itemId: 'hat' }],
  });
  expect((await app.get(`/insights/campaigns/${campaign.id}`)).totals).toMatchObject({ sent: 1, opened: 1 });
});

test('the released SDK fires offline by today’s rules and counters, and each firing counts once', async () => {
  const { app, phone } = await setUp({ limits: { maxEvents: 2 } });
  await phone.walk(99);
  phone.isOffline = true;
  await phone.walk(...OUT_AND_BACK, ...OUT_AND_BACK);
  phone.isOffline = false;
  expect(await phone.sdk.sync()).toBe(true);
  expect(phone.heard).toMatchObject({ notification: [{ isOffline: false }, { isOffline: true }], error: [] });
  const outcomes = (await app.all('/decisions')).map(({ outcome }) => outcome);
  expect(outcomes).toEqual(['max_events', 'fired', 'fired']);
});

test('the released SDK fires offline only in the zones that a campaign picks by property', async () => {
  const zoneProperties = [{ property: 'state', operator: 'one_of', values: ['TX'] }];
  const { app, phone } = await setUp({ zoneIds: [], zoneProperties });
  await app.post('/zones', { name: 'Austin', fences: [circle(300)], properties: { state: 'TX' } });
  await phone.walk(-150);
  phone.isOffline = true;
  await phone.walk(0, 150, 300);
  phone.isOffline = false;
  await phone.sdk.sync();
  expect(phone.heard).toMatchObject({ notification: [{ isOffline: true }], error: [] });
  expect(await app.all('/decisions')).toMatchObject([{ zoneName: 'Austin', outcome: 'fired' }]);
});

test('the released SDK leaves “is not set” to the server, in an audience or a segment', async () => {
  const unset = { property: 'email', operator: 'is_not_set' };
  const { app, zone, phone } = await setUp({ audience: { properties: [unset] } });
  const segment = await app.post('/segments', {
    name: 'No e-mail',
    filters: [{ filterType: 'PROPERTY', ...unset }],
  });
  await app.post('/campaigns', campaignFor([zone.id], { audience: { segmentId: segment.id } }));
  await phone.walk(101);
  await expect
    .poll(() => phone.sdk.loadedCampaigns())
    .toMatchObject([{ needsServer: true }, { needsServer: true }]);
  phone.isOffline = true;
  await phone.walk(99);
  phone.isOffline = false;
  await phone.sdk.sync();
  expect(phone.heard).toMatchObject({
    notification: [{ isOffline: false }, { isOffline: false }],
    error: [],
  });
});

test('the released SDK hears of an edit and of a dwell over its stream', async () => {
  const { app, zone, phone } = await setUp({ status: 'draft' }, { listen: true });
  await phone.walk(101);
  await expect.poll(() => phone.requests).toContain('stream 200');
  const trigger = { type: 'dwell', dwellSeconds: 1 };
  const actions = [{ type: 'custom', data: { door: 4 } }];
  await app.post('/campaigns', campaignFor([zone.id], { kind: 'listening', trigger, actions }));
  await expect.poll(() => phone.sdk.loadedCampaigns()).toHaveLength(1);
  await phone.walk(99);
  await expect.poll(() => phone.heard.listening).toMatchObject([{ data: { door: 4 }, isOffline: false }]);
});

test('the released SDK keeps rules that have not changed, and gets the page for where it is', async () => {
  const action = { type: 'web_page', url: 'https://example.com/stage' };
  const { app, phone } = await setUp({ kind: 'page', actions: [action] });
  await phone.walk(0);
  await app.post('/zones', { name: 'Far', fences: [circle(90_000)] });
  expect(await phone.sdk.contextualPage()).toMatchObject({ action });
  expect(phone.requests).toEqual(expect.arrayContaining(['rules 304', 'page 200']));
});

test('the released SDK reports beacons under an issued token, and stops when that is taken away', async () => {
  const app = await server.createApp();
  const mac = 'AA:BB:CC:DD:EE:01';
  const beacon = await app.post('/beacons', { name: 'Door', mac });
  await app.post('/zones', { name: 'Cellar', beaconIds: [beacon.id] });
  const { token } = await app.post('/devices/badge/token');
  let hear;
  const { sdk, heard } = await handsetWith(releasedSdk, {
    url: server.url,
    appId: app.id,
    device: { id: 'badge', token },
    beacons: (report) => ((hear = report), () => {}),
  });
  await sdk.enable();
  hear([{ mac, rssi: -60 }]);
  await sdk.sync();
  expect(await app.all('/events')).toMatchObject([{ type: 'enter', deviceId: 'badge' }]);
  await app.delete('/devices/badge/token');
  await sdk.sync();
  expect(heard).toMatchObject({ zoneEntered: [{ name: 'Cellar' }], error: [{ code: 'unauthorised' }] });
});
