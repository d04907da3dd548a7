import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { reachDatabase } from '@/lib/server/platform/embedded';
import { readSettings } from '@/lib/server/platform/settings';
import { circle, position } from '../../support/places';
import { startWebPush } from '../../support/push/web';
import { startReceiver } from '../../support/receiver';
import { startServerProcess } from '../../support/server-process';
import { loadThrough, soak } from '../../support/under-faults';
import { buildServer } from '../cli/command';

let server;
beforeAll(buildServer);
beforeAll(async () => (server = await startServerProcess()), 120_000);
afterAll(() => server.remove());

test(
  'a kill or a clean stop of a server and its embedded database loses nothing acknowledged, and doubles nothing',
  { timeout: 180_000 },
  async () => {
    const faults = [() => server.stop('SIGKILL').then(server.start), server.restart];
    const databaseUrl = async () => (await reachDatabase(readSettings({ DATA_DIR: server.dataDir }))).url;
    expect((await loadThrough([server], faults, databaseUrl)).fixes).toBeGreaterThan(20_000);
  },
);

test(
  'nor does killing either of two servers, or killing, crashing or restarting their database',
  { timeout: 240_000 },
  async () => {
    expect((await soak(5)).fixes).toBeGreaterThan(38_000);
  },
);

test('kill -9 while webhooks and pushes are going out loses none of them', { timeout: 180_000 }, async () => {
  const [app, receiver, web] = [await server.createApp(), await startReceiver(), await startWebPush()];
  onTestFinished(() => Promise.all([receiver.stop(), web.stop()]));
  await app.post('/zones', { name: 'Hall', fences: [circle()] });
  await app.post('/webhooks', { url: receiver.url, events: ['zone.enter'] });
  const devices = Array.from({ length: 40 }, (_, index) => `phone-${index}`);
  for (const id of devices) await app.put(`/devices/${id}/push`, web.subscribe());
  receiver.answer = () => undefined;
  web.fail('hang', Infinity);
  await app.post('/positions', { positions: devices.slice(0, 20).map((id) => position(id)) });
  await app.post('/broadcasts', { text: 'Closing' });
  await expect.poll(() => receiver.calls.length).toBeGreaterThan(0);
  await app.post('/positions', { positions: devices.slice(20).map((id) => position(id)) });

  await server.stop('SIGKILL');
  receiver.calls.length = 0;
  receiver.answer = (response) => response.end();
  web.recover();
  await server.start();
  const heard = () => [new Set(receiver.bodies().map(({ data }) => data.deviceId)).size, web.received.length];
  await expect.poll(heard, { timeout: 90_000 }).toEqual([40, 40]);
  await expect.poll(() => app.all('/messages?state=handed_over')).toHaveLength(40);
});
