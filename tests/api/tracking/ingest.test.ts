import { describe, expect, test } from 'vitest';
import { readTracks } from '@/lib/server/tracking/storage/read-tracks';
import { campaignFor, circle, position } from '../../support/places';
import { type TestApp, useServer } from '../support/server';

const server = useServer();
const MINUTE = 60_000;

async function appWithZone(settings = {}, zoneFields = {}) {
  const app = await server.createApp(settings);
  const zone = await app.post('/zones', { name: 'Shop', fences: [circle()], ...zoneFields });
  return { app, zone };
}

const send = (app: TestApp, ...positions: unknown[]) => app.post('/positions', { positions });
const eventsOf = async (app: TestApp) => (await app.all('/events')).reverse();
const countOf = async (app: TestApp) => (await app.get('/occupancy')).items[0].count;

async function trackOf(app: TestApp, deviceId: string) {
  const tracks = await readTracks(server.parts.db, app.id, [{ deviceId, from: 0, to: Date.now() + MINUTE }]);
  return tracks.get(deviceId);
}

describe('positions', () => {
  test('an entry raises the count and returns the message; an exit carries the dwell time', async () => {
    const { app, zone } = await appWithZone();
    const campaign = await app.post('/campaigns', campaignFor([zone.id]));
    const start = Date.now() - 5 * MINUTE;
    const reply = await send(app, position('a', 0, start), position('a', 10, start + MINUTE));
    expect(reply).toMatchObject({ accepted: 2, rejected: [] });
    expect(reply.actions).toMatchObject([
      { deviceId: 'a', campaignId: campaign.id, type: 'message', title: 'Welcome' },
    ]);
    expect((await app.get('/occupancy')).items).toMatchObject([
      { zoneId: zone.id, count: 1, averageDwellMs: MINUTE },
    ]);
    await send(app, position('a', 500, start + 2 * MINUTE));
    expect(await eventsOf(app)).toMatchObject([
      {
        type: 'enter',
        deviceId: 'a',
        zoneId: zone.id,
        zoneName: 'Shop',
        timestamp: new Date(start).toISOString(),
      },
      { type: 'exit', dwellMs: 2 * MINUTE },
    ]);
    expect(await countOf(app)).toBe(0);
  });

  test('a bad position is rejected with its reason, and the rest of its batch counts', async () => {
    const { app } = await appWithZone();
    const reply = await send(
      app,
      position('ahead', 0, Date.now() + 6 * MINUTE),
      { deviceId: 'island', lat: 0, lon: 0 },
      { deviceId: 'north', lat: 91, lon: 0 },
      position('good'),
      { deviceId: 'half', lat: 5 },
      position('when', 0, '2026-02-30T10:00:00Z'),
      position('nul\0'),
      null,
    );
    expect(reply.accepted).toBe(1);
    expect(reply.rejected.map(({ index, reason }) => `${index} ${reason}`)).toEqual(
      [/^0 .*future/, /^1 .*0,0/, /^2 lat/, /^4 lon/, /^5 timestamp/, /^6 deviceId/, /^7 .*object/].map(
        (pattern) => expect.stringMatching(pattern),
      ),
    );
    expect(await countOf(app)).toBe(1);
  });

  test('more than 5,000 positions, or 5 MB, is refused with the limit named', async () => {
    const { app } = await appWithZone();
    const many = await app.send('POST', '/positions', { positions: Array(5_001).fill(position('a')) });
    expect(many).toMatchObject({ status: 400, body: { detail: expect.stringContaining('5,000') } });
    const large = await app.send('POST', '/positions', { positions: ['x'.repeat(6 * 2 ** 20)] });
    expect(large).toMatchObject({ status: 413, body: { detail: expect.stringContaining('5 MB') } });
  });

  test('every fix is kept once and exactly, late ones included, however often it is sent', async () => {
    const { app } = await appWithZone();
    const start = Date.now() - 20 * MINUTE;
    const fixes = Array.from({ length: 60 }, (_, i) =>
      position('é', i * 7.3, start + i * 1_000, { accuracy: i / 3, floor: i % 2 }),
    );
    const [late, ...rest] = fixes;
    for (const fix of rest.slice(0, 30)) await send(app, fix);
    await send(app, ...rest.slice(30));
    const events = await eventsOf(app);
    await send(app, late);
    await server.restart();
    await send(app, ...fixes, late);
    const track = await trackOf(app, 'é');
    expect(track.map(({ observation }) => observation.fix)).toMatchObject(
      fixes.map(({ deviceId, timestamp, ...fix }) => ({ ...fix, time: timestamp })),
    );
    expect(track.map(({ isLate }) => isLate)).toEqual(fixes.map((fix) => fix === late));
    expect(await eventsOf(app)).toEqual(events);
  });

  test('an app that keeps no raw fixes still counts them', async () => {
    const { app } = await appWithZone({ keepFixes: false });
    await send(app, position('a'));
    expect([await countOf(app), await trackOf(app, 'a')]).toEqual([1, []]);
  });

  test('concurrent requests share commits, and cannot beat a limit of one', async () => {
    const { app, zone } = await appWithZone();
    await app.post('/campaigns', campaignFor([zone.id], { limits: { maxEvents: 1 } }));
    const start = Date.now() - MINUTE;
    const visit = (i: number) =>
      send(app, position('a', 0, start + i * 10), position('a', 500, start + i * 10 + 5));
    const replies = await Promise.all(Array.from({ length: 50 }, (_, i) => visit(i)));
    expect(replies.flatMap((reply) => reply.actions)).toHaveLength(1);
    const [{ commits }] = await server.sql('select commits::int from app_clocks where app_id = $1', [app.id]);
    expect(commits).toBeLessThan(50);
  });

  test('a limit added later counts the firings before it', async () => {
    const { app, zone } = await appWithZone();
    const campaign = await app.post('/campaigns', campaignFor([zone.id]));
    const start = Date.now() - MINUTE;
    const visit = async (i: number) =>
      (await send(app, position('a', 0, start + i * 10), position('a', 500, start + i * 10 + 5))).actions
        .length;
    expect(await visit(0)).toBe(1);
    await app.patch(`/campaigns/${campaign.id}`, { limits: { maxEvents: 2 } });
    expect([await visit(1), await visit(2)]).toEqual([1, 0]);
  });

  test('a segment made later sees the visits before it', async () => {
    const { app, zone } = await appWithZone();
    const start = Date.now() - MINUTE;
    await send(app, position('regular', 0, start), position('regular', 500, start + 1_000));
    const filters = [{ filterType: 'VISITS', regionId: zone.id, minVisits: 2, withinSeconds: 3_600 }];
    const segment = await app.post('/segments', { name: 'Returning', filters });
    await app.post('/campaigns', campaignFor([zone.id], { audience: { segmentId: segment.id } }));
    const { actions } = await send(app, position('regular'), position('stranger'));
    expect(actions.map((action) => action.deviceId)).toEqual(['regular']);
  });

  test('events page through equal times without gaps or repeats, and filter', async () => {
    const { app, zone } = await appWithZone();
    const at = Date.now() - MINUTE;
    await send(app, ...Array.from({ length: 25 }, (_, i) => position(`d${i}`, 0, at)));
    const ids = [];
    for (let cursor = ''; cursor !== null;) {
      const page = await app.get(`/events?limit=10&type=enter&zoneId=${zone.id}&from=${at}&cursor=${cursor}`);
      ids.push(...page.items.map((event) => event.deviceId));
      cursor = page.nextCursor;
    }
    expect([ids.length, new Set(ids).size]).toEqual([25, 25]);
    expect((await app.get(`/events?to=${at}`)).items).toEqual([]);
    expect((await app.get('/events?deviceId=d3')).items).toHaveLength(1);
    expect((await app.send('GET', '/events?cursor=nonsense')).status).toBe(400);
  });
});

describe('timers', () => {
  test('a dwell timer fires with no new fix, across a restart, and its action waits for the device', async () => {
    const { app, zone } = await appWithZone();
    await app.post('/campaigns', campaignFor([zone.id], { trigger: { type: 'dwell', dwellSeconds: 2 } }));
    const start = Date.now();
    expect((await send(app, position('a', 0, start))).actions).toEqual([]);
    await server.restart();
    await expect
      .poll(() => eventsOf(app))
      .toMatchObject([
        { type: 'enter' },
        { type: 'dwell', dwellMs: 2_000, timestamp: new Date(start + 2_000).toISOString() },
      ]);
    expect((await send(app, position('a'))).actions).toMatchObject([{ type: 'message' }]);
    expect((await send(app, position('a'))).actions).toEqual([]);
  });

  test('the sweep ends a silent visit at its last observation, once nothing has arrived for a minute', async () => {
    const { app } = await appWithZone();
    const at = Date.now() - 40 * MINUTE;
    await send(app, position('a', 0, at));
    expect(await countOf(app)).toBe(1);
    await server.parts.ingest.lane(app.id).submit(['a'], (turn) => {
      const device = turn.device('a');
      device.arrivedAt -= MINUTE;
      device.changed = true;
    });
    await expect.poll(() => countOf(app)).toBe(0);
    expect((await eventsOf(app))[1]).toMatchObject({
      reason: 'timeout',
      timestamp: new Date(at).toISOString(),
    });
  });
});

describe('zone edits', () => {
  test('creating, reshaping, disabling and deleting correct the count at once, and fire nothing', async () => {
    const app = await server.createApp();
    await app.post('/campaigns', campaignFor([], { zoneTags: ['shop'] }));
    await send(app, position('a', 50));
    const { id } = await app.post('/zones', { name: 'Shop', tags: ['shop'], fences: [circle()] });
    const counts = [await countOf(app)];
    for (const patch of [
      { fences: [circle(0, 0, 20)] },
      { fences: [circle()] },
      { enabled: false },
      { enabled: true },
    ]) {
      await app.patch(`/zones/${id}`, patch);
      counts.push(await countOf(app));
    }
    expect(counts).toEqual([1, 0, 1, 0, 1]);
    await app.delete(`/zones/${id}`);
    const events = await eventsOf(app);
    expect(events.map((event) => event.type).join()).toBe('enter,exit,enter,exit,enter,exit');
    expect(events.every((event) => event.reason === 'zone_changed' && event.zoneName === 'Shop')).toBe(true);
    expect((await send(app, position('a', 50))).actions).toEqual([]);
  });

  test('the editor can ask for campaigns to fire', async () => {
    const app = await server.createApp();
    await app.post('/campaigns', campaignFor([], { zoneTags: ['shop'] }));
    await send(app, position('a'));
    await app.post('/zones?fireCampaigns=true', { name: 'Shop', tags: ['shop'], fences: [circle()] });
    expect((await send(app, position('a'))).actions).toHaveLength(1);
  });
});
