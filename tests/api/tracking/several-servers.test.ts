import { afterAll, beforeAll, expect, test } from 'vitest';
import { campaignFor, circle, point, position } from '../../support/places';
import { seededRandom } from '../../support/random';
import { clientFor } from '../support/client';
import { TestServer, useServer } from '../support/server';

const first = useServer();
const second = new TestServer();
beforeAll(() => Object.assign(second.env, { DATABASE_URL: first.env.DATABASE_URL }) && second.start());
afterAll(() => second.stop());

/** One app, as each server serves it. */
async function sharedApp() {
  const app = await first.createApp();
  return [app, clientFor(`${second.url}/api/v1/apps/${app.id}`, app.headers)];
}

const send = (app, ...positions) => app.post('/positions', { positions });

test('fixes sent to either of two servers give the same events and firings as one server', async () => {
  const start = Date.now() - 20 * 60_000;
  async function walk(serverCount: number) {
    const apps = (await sharedApp()).slice(0, serverCount);
    for (const east of [0, 150, 400]) {
      await apps[0].post('/zones', {
        name: `At ${east}`,
        tags: ['all'],
        fences: [circle(east)],
        retriggerSeconds: 20,
      });
    }
    await apps[0].post(
      '/campaigns',
      campaignFor([], { zoneTags: ['all'], limits: { maxEvents: 4, minEvents: 2 } }),
    );
    const firings = [];
    const walkers = Array.from({ length: 8 }, async (_, device) => {
      const random = seededRandom(device + 1);
      for (let step = 0; step < 40; step++) {
        const [app, east] = [apps[Math.floor(random() * serverCount)], random() * 700 - 150];
        const { actions } = await send(app, position(`d${device}`, east, start + step * 10_000));
        firings.push(...actions.map(({ deviceId, timestamp }) => `${deviceId} ${timestamp}`));
      }
    });
    await Promise.all(walkers);
    const events = (await apps[0].all('/events')).map(
      (event) => `${event.deviceId} ${event.timestamp} ${event.type} ${event.zoneName}`,
    );
    return {
      events: events.sort(),
      firings: firings.sort(),
      counts: (await apps[0].get('/occupancy')).items.map(({ count }) => count),
    };
  }
  const alone = await walk(1);
  expect(alone.firings).toHaveLength(32);
  expect(await walk(2)).toEqual(alone);
});

test('a server that trusted its cache notices the other’s commit, even with more sent behind it', async () => {
  const [here, there] = await sharedApp();
  const zone = await here.post('/zones', { name: 'Shop', fences: [circle()] });
  await here.post('/campaigns', campaignFor([zone.id], { limits: { maxEvents: 1 } }));
  const start = Date.now() - 60_000;
  const crowd = (group: number, east: number, at: number) =>
    Array.from({ length: 300 }, (_, i) => position(`${group}-${i}`, east, start + at));
  const all = (east: number, at: number) => [0, 1, 2].map((group) => crowd(group, east, at));
  await send(here, ...all(500, 0).flat());
  expect((await send(there, ...all(0, 1).flat())).actions).toHaveLength(900);
  const replies = await Promise.all(all(0, 2).map((positions) => send(here, ...positions)));
  expect(replies.flatMap(({ actions }) => actions)).toEqual([]);
  expect(await there.all('/events')).toHaveLength(900);
});

test('an edit on one server is in force for the very next fix on the other', async () => {
  const [here, there] = await sharedApp();
  await send(there, position('a', 500));
  const zone = await here.post('/zones', { name: 'Shop', fences: [circle()] });
  await here.post('/campaigns', campaignFor([zone.id], { audience: { tags: 'member' } }));
  await here.patch('/devices/a', { tags: ['member'] });
  expect((await send(there, position('a'))).actions).toHaveLength(1);
});

test('a timer fires once, though both servers sweep', async () => {
  const [here, there] = await sharedApp();
  const zone = await here.post('/zones', { name: 'Shop', fences: [circle()] });
  await here.post('/campaigns', campaignFor([zone.id], { trigger: { type: 'dwell', dwellSeconds: 1 } }));
  const devices = Array.from({ length: 20 }, (_, i) => `d${i}`);
  await Promise.all(devices.map((id, i) => send(i % 2 ? here : there, position(id))));
  await expect.poll(async () => (await here.all('/events?type=dwell')).length).toBeGreaterThanOrEqual(20);
  const replies = await Promise.all(
    [here, there].map((app) => send(app, ...devices.map((id) => position(id)))),
  );
  expect(replies.flatMap(({ actions }) => actions.map(({ deviceId }) => deviceId)).sort()).toEqual(
    devices.sort(),
  );
  expect(await there.all('/events?type=dwell')).toHaveLength(20);
});

test('the same fixes sent to both servers at once count once, and a trail is whole whichever took them', async () => {
  const apps = await sharedApp();
  const zone = await apps[0].post('/zones', { name: 'Shop', fences: [circle()] });
  await apps[0].post('/campaigns', campaignFor([zone.id]));
  const [start, ids] = [Date.now() - 60_000, ['a', 'b', 'c']];
  let fired = 0;
  for (let step = 0; step < 30; step++) {
    const positions = ids.map((id) => position(id, step % 3 ? 500 + step : 0, start + step));
    for (const { actions } of await Promise.all(apps.map((app) => send(app, ...positions))))
      fired += actions.length;
    if (step % 7 === 0) expect(await apps[step % 2].all('/devices/b/trail')).toHaveLength(step + 1);
  }
  expect([fired, (await apps[1].all('/events')).length]).toEqual([30, 60]);
  expect(await apps[0].all('/devices/c/trail')).toHaveLength(30);
});

test('a server that has missed commits which have left the log, or an erasure, carries on from the tables', async () => {
  const [here, there] = await sharedApp();
  await here.post('/zones', {
    name: 'Gate',
    fences: [{ type: 'geoline', points: [point(0, -50), point(0, 50)] }],
  });
  const start = Date.now() - 60_000;
  await send(here, position('a', -100, start), position('b', -100, start));
  await send(there, position('a', 100, start + 1));
  await there.delete('/devices/b');
  await first.sql('delete from commit_log where app_id = $1', [here.id]);
  await send(here, position('a', 120, start + 2), position('b', 100, start + 2));
  expect(await here.all('/events')).toMatchObject([{ type: 'cross', deviceId: 'a' }]);
  expect(await here.all('/devices/b/trail')).toHaveLength(1);
});
