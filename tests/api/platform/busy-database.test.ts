import { expect, inject, test } from 'vitest';
import { Connections } from '@/lib/server/platform/db/connections';
import { circle, point } from '../../support/places';
import { bearer, clientFor } from '../support/client';
import { ADMIN, TestServer } from '../support/server';
import { lockTable, refusalOf, report, until, untilWaitingForLocks } from './support';

const MORE_THAN_ALL_CONNECTIONS = 30;

async function startWithLocked(table: string, onTestFinished) {
  const server = await new TestServer().start();
  await server.admin();
  const url = server.env.DATABASE_URL;
  const unlock = await lockTable(url, table);
  onTestFinished(() => unlock().then(() => server.stop()));
  return { server, url, unlock };
}

test.concurrent(
  'while two apps ask for more slow reads than there are connections, all else is still served',
  async ({ onTestFinished }) => {
    const { server, url, unlock } = await startWithLocked('share_links', onTestFinished);
    const [heavy, alsoHeavy, other] = await Promise.all([1, 2, 3].map(() => server.createApp()));

    const reads = [heavy, alsoHeavy].flatMap((app) =>
      Array.from({ length: MORE_THAN_ALL_CONNECTIONS }, () => app.send('GET', '/share-links')),
    );
    await untilWaitingForLocks(url, 4);

    for (const app of [other, heavy]) {
      await app.post('/zones', { name: 'Hall', fences: [circle()] });
      expect((await report(app.as(bearer(app.publicKey)), 'script')).status).toBe(200);
      const [lon, lat] = point();
      await clientFor(server.url).get(`/track/${app.publicKey}/osmand?id=tracker&lat=${lat}&lon=${lon}`);
      const { token } = await app.post('/devices/phone/token');
      await app.as(bearer(token)).get('/sdk/phone/rules');
    }
    expect((await other.get('/occupancy')).items[0].count).toBe(2);
    await server.signIn(ADMIN);
    await (await server.admin()).get('/apps');
    await clientFor(server.url).get('/healthz');
    // The sweep finds that nothing is due yet, and puts the time back.
    await server.sql('update app_clocks set commits = commits + 1; update device_states set due_at = now()');
    await until(
      async () => (await server.sql('select from device_states where due_at <= now()')).length === 0,
    );
    await untilWaitingForLocks(url, 4);

    await unlock();
    // On a slow machine, some have given up waiting for a connection by now.
    const replies = (await Promise.all(reads)).filter(({ body }) => !body.detail?.includes('is busy'));
    expect(new Set(replies.map(({ status }) => status))).toEqual(new Set([200]));
  },
);

test.concurrent(
  'a read is stopped after 30 s and says so, while an edit takes as long as it needs',
  { timeout: 90_000 },
  async ({ onTestFinished }) => {
    const { server, url, unlock } = await startWithLocked('share_links', onTestFinished);
    const [app, doomed] = [await server.createApp(), await server.createApp()];
    const edit = app.send('POST', '/share-links', { name: 'Lobby' });
    const deletion = (await server.admin()).send('DELETE', `/apps/${doomed.id}?confirm=Test app`);
    await untilWaitingForLocks(url, 2);

    const reads = await Promise.all([1, 2, 3, 4].map(() => app.send('GET', '/share-links')));
    expect(reads.map(refusalOf).sort()).toEqual([
      ...Array(3).fill([503, true, expect.stringMatching(/^A query took too long.*30 s/)]),
      [503, true, expect.stringMatching(/^The database is busy/)],
    ]);
    await clientFor(server.url).get('/healthz');
    await unlock();
    expect([(await edit).status, (await deletion).status]).toEqual([201, 204]);
  },
);

test.concurrent('a key whose row is locked takes no connection from ingest', async ({ onTestFinished }) => {
  const { server, url } = await startWithLocked('share_links', onTestFinished);
  const app = await server.createApp();
  // Deleting an app holds its keys in this way.
  const unlock = await lockTable(url, 'keys in row share mode; select from keys for update');
  try {
    for (let round = 0; round < 12; round++) {
      server.parts.bus.publish('access', {});
      expect((await report(app, 'script')).status).toBe(200);
    }
  } finally {
    await unlock();
  }
});

test('a long pause of this process while it connects is not blamed on the database', async () => {
  const connections = new Connections(inject('postgresUrl'));
  const connection = connections.single('test');
  const opening = connection.connect();
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 8_200);
  await opening;
  expect(connections.areNewOnesHanging).toBe(false);
  await connection.end();
});
