import { expect, test, vi } from 'vitest';
import { position } from '../../support/places';
import { bearer, clientFor } from '../support/client';
import { TestServer, useServer } from '../support/server';
import { listenTo } from '../support/stream';

const server = useServer();

async function appWithAdmin() {
  const app = await server.createApp();
  const statusWith = async (key: string) => (await app.as(bearer(key)).send('GET', '/zones')).status;
  return { app, admin: app.as((await server.admin()).headers), statusWith };
}

test('a secret key is shown once, is stored nowhere, and records its last use', async () => {
  const { admin, statusWith } = await appWithAdmin();
  const { id, key } = await admin.post('/keys', { name: 'Reports', kind: 'secret' });
  const listed = async () => (await admin.all('/keys')).find((each) => each.id === id);
  expect(await listed()).toMatchObject({
    name: 'Reports',
    lastUsedAt: null,
    shown: `ha_sk_…${key.slice(-4)}`,
  });
  expect(await statusWith(key)).toBe(200);
  await expect.poll(async () => (await listed()).lastUsedAt).not.toBeNull();
  const stored = await server.sql('select t::text from keys t union all select t::text from audit_entries t');
  expect(JSON.stringify(stored)).not.toContain(key.slice(6));
});

test('rotating keeps the old key for the overlap, and no longer', async () => {
  const { admin, statusWith } = await appWithAdmin();
  const first = await admin.post('/keys', { name: 'Reports', kind: 'read' });
  const second = await admin.post(`/keys/${first.id}/rotate`, { overlapSeconds: 3_600 });
  expect(second).toMatchObject({ name: 'Reports', kind: 'read', expiresAt: null });
  expect([await statusWith(first.key), await statusWith(second.key)]).toEqual([200, 200]);
  const third = await admin.post(`/keys/${second.id}/rotate`, { overlapSeconds: 0 });
  expect([await statusWith(second.key), await statusWith(third.key)]).toEqual([401, 200]);
  await admin.post(`/keys/${first.id}/rotate`, {});
  expect((await admin.all('/keys')).slice(3).map(({ name }) => name)).toEqual([
    'Reports (old)',
    'Reports (old 2)',
    'Reports',
    'Reports (2)',
  ]);
  const past = await admin.send('POST', '/keys', { name: 'Old', kind: 'read', expiresAt: '2020-01-01' });
  expect(past.body.errors).toEqual([{ field: 'expiresAt', message: 'Choose a time in the future' }]);
});

test('revoking a key ends its calls and its open streams, on another server too', async ({
  onTestFinished,
}) => {
  const { app, admin, statusWith } = await appWithAdmin();
  const second = await new TestServer({ DATABASE_URL: server.env.DATABASE_URL }).start();
  onTestFinished(() => second.stop());
  const { id, key } = await admin.post('/keys', { name: 'Display', kind: 'read' });
  const stream = await listenTo(`${second.url}/api/v1/apps/${app.id}/live/stream`, bearer(key));
  expect([stream.status, await statusWith(key)]).toEqual([200, 200]);
  await admin.delete(`/keys/${id}`);
  expect(await statusWith(key)).toBe(401);
  await expect.poll(() => stream.isOpen).toBe(false);
});

test('a key gets 100 management calls a second and then 429, while its positions still go in', async () => {
  const app = await server.createApp();
  const burst = await Promise.allSettled(
    Array.from({ length: 101 }, () => server.parts.callLimit.count('any key')),
  );
  expect(burst.filter(({ status }) => status === 'rejected')).toHaveLength(1);
  const { id } = await server.parts.keyRing.find(app.secretKey);
  // Keeps the allowance spent, however slow the machine is.
  const spend = () =>
    Array.from({ length: 100 }, () => server.parts.callLimit.count(id).catch(() => undefined));
  const send = (path, init = {}) => (spend(), fetch(app.base + path, { headers: app.headers, ...init }));
  await expect
    .poll(async () => send('/zones').then(({ status, headers }) => [status, headers.get('retry-after')]))
    .toEqual([429, '1']);
  const ingest = await send('/positions', {
    method: 'POST',
    body: JSON.stringify({ positions: [position('a')] }),
  });
  expect(ingest.status).toBe(200);
});

test('the log names routes and never a key, and has no line for a stored position', async ({
  onTestFinished,
}) => {
  const written = [];
  const spy = vi
    .spyOn(process.stderr, 'write')
    .mockImplementation((line) => Boolean(written.push(String(line))));
  onTestFinished(() => spy.mockRestore());
  const logged = await new TestServer({ LOG_LEVEL: 'trace' }).start();
  onTestFinished(() => logged.stop());
  const app = await logged.createApp();
  await app.post('/positions', { positions: [position('a')] });
  await app.send('GET', `/zones/${app.secretKey}?key=${app.secretKey}`);
  for (const path of [
    `/track/${app.publicKey}/osmand`,
    `/api/v1/apps/${app.secretKey}`,
    `/api/v1/shared/${app.readKey}`,
  ])
    await clientFor(logged.url).send('GET', path);
  expect(written.join('')).not.toMatch(/ha_.k_|POST \/positions/);
  expect(written.filter((line) => line.startsWith('{')).map((line) => JSON.parse(line))).toContainEqual(
    expect.objectContaining({ route: 'GET /zones/{id}', status: 404, appId: app.id, address: '127.0.0.1' }),
  );
});

test('metrics count requests and observations, and tell a key about its own app only', async () => {
  const [app, other] = [await server.createApp(), await server.createApp()];
  const read = () => clientFor(server.url, bearer(app.readKey)).get('/metrics');
  const count = (text: string) => Number(/^hereabouts_observations_total (\d+)$/m.exec(text)[1]);
  const before = count(await read());
  await app.post('/positions', { positions: [position('a'), position('b')] });
  const text = await read();
  expect(count(text)).toBe(before + 2);
  expect(text).toMatch(/^hereabouts_http_requests_total\{route="POST \/positions",status="200"\} \d+$/m);
  expect(text).toContain(`hereabouts_open_visits{app="${app.id}"} 0`);
  expect(text).not.toContain(`app="${other.id}"`);
});
