import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { readSettings } from '@/lib/server/platform/settings';
import { startServer } from '@/lib/server/start';
import { circle, point, position } from '../../support/places';
import { postmasterPid } from '../../support/server-process';
import { isRunning } from '../cli/command';
import { clientFor } from '../support/client';
import { ADMIN, TestServer, createDatabase } from '../support/server';
import { startRelay } from './relay';
import { lockTable, query, refusalOf, report, until, untilWaitingForLocks } from './support';

// These mostly wait, so they run side by side.

const NOT_ANSWERING = [503, true, expect.stringMatching(/^The database (is not answering|has not answered)/)];
const health = (server) => clientFor(server.url).send('GET', '/healthz');
const untilHealthy = (server) => until(async () => (await health(server)).status === 200);
const eventsOf = async (app) => (await app.all('/events')).map((e) => `${e.deviceId} ${e.type}`).sort();

/** The promise that is made to clients: a refusal, and not a hang. */
const within20s = (replies) =>
  Promise.race([Promise.all(replies), sleep(20_000).then(() => Promise.reject(new Error('No answer')))]);

async function startBehindRelay(onTestFinished) {
  const url = await createDatabase();
  const relay = await startRelay(url);
  const server = await new TestServer({ DATABASE_URL: relay.url, LOG_LEVEL: 'silent' }).start();
  onTestFinished(() => Promise.all([server.stop(), relay.stop()]));
  const app = await server.createApp();
  await app.post('/zones', { name: 'Hall', fences: [circle()] });
  await report(app, 'before');
  return { url, relay, server, app };
}

test.concurrent(
  'when the database falls silent every kind of route answers 503, and all recovers though the old sockets stay dead',
  async ({ onTestFinished }) => {
    const { url, relay, server, app } = await startBehindRelay(onTestFinished);
    const admin = await server.admin();
    // An edit is cut off halfway, and its backend is left holding the app's lock on edits.
    const unlock = await lockTable(url, 'audit_entries in exclusive mode');
    const halfway = app.send('POST', '/zones', { name: 'Lost', fences: [circle(900)] });
    await untilWaitingForLocks(url, 1);
    relay.newLinks = 'silent';
    relay.silence();
    await unlock();

    const [time, [lon, lat], root] = [Date.now(), point(), clientFor(server.url)];
    const replies = [
      halfway,
      report(app, 'during', 0, time),
      sleep(500).then(() => report(app, 'queued', 0, time)),
      root.send('GET', `/track/${app.publicKey}/osmand?id=tracker&lat=${lat}&lon=${lon}`),
      root.send('POST', '/api/auth/sign-in/email', ADMIN),
      app.send('POST', '/zones', { name: 'Queued', fences: [circle(900)] }),
      app.send('GET', '/insights/zones'),
      admin.send('GET', '/apps'),
    ];
    const first = await Promise.race([health(server), halfway.then(() => 'a request gave up first')]);
    expect(refusalOf(first)).toEqual(NOT_ANSWERING);
    expect((await within20s(replies)).map(refusalOf)).toEqual(replies.map(() => NOT_ANSWERING));

    relay.newLinks = 'working';
    await untilHealthy(server);
    for (const id of ['during', 'queued']) expect((await report(app, id, 0, time)).status).toBe(200);
    await app.post('/zones', { name: 'After', fences: [circle(900)] });
    expect((await app.all('/zones')).map(({ name }) => name).sort()).toEqual(['After', 'Hall']);
    expect(await eventsOf(app)).toEqual(['before enter', 'during enter', 'queued enter']);
  },
);

test.concurrent(
  'single connections that fall silent are replaced, while a query that is only slow is left to finish',
  async ({ onTestFinished }) => {
    const { url, relay, server, app } = await startBehindRelay(onTestFinished);
    const unlock = await lockTable(url, 'share_links');
    const slow = app.send('GET', '/share-links');
    await untilWaitingForLocks(url, 1);
    let heard = 0;
    server.parts.bus.on('alerted', () => heard++);
    expect([relay.silence('listen hereabouts').length, relay.silence('enable_seqscan').length]).toEqual([
      1, 1,
    ]);

    expect(await within20s([report(app, 'during')])).toMatchObject([{ status: 200 }]);
    const notify = () => query(url, `notify hereabouts, '["another server", "alerted", {}]'`);
    await until(() => notify().then(() => heard > 0), 1_000);
    await unlock();
    expect((await slow).status).toBe(200);
    expect(await eventsOf(app)).toEqual(['before enter', 'during enter']);
  },
);

test.concurrent(
  'when only new connections hang, those who need one get 503 and the health check says why',
  async ({ onTestFinished }) => {
    const { relay, server, app } = await startBehindRelay(onTestFinished);
    relay.newLinks = 'silent';
    for (const { near } of relay.silence('enable_seqscan')) near.destroy();
    const replies = [0, 300, 600].map((ms) => sleep(ms).then(() => report(app, `after ${ms}`)));
    expect((await within20s(replies)).map(refusalOf)).toEqual(replies.map(() => NOT_ANSWERING));
    expect(refusalOf(await health(server))).toEqual([503, true, expect.stringContaining('new connections')]);
    relay.newLinks = 'working';
    await until(async () => (await report(app, 'after')).status === 200);
    await untilHealthy(server);
  },
);

test.concurrent(
  'commits that were given up and reach the database late change nothing',
  async ({ onTestFinished }) => {
    const { relay, app } = await startBehindRelay(onTestFinished);
    const start = Date.now() - 60_000;
    // Batches this large are sent without waiting for the one before.
    const send = (name: string, east: number, time: number) =>
      app.send('POST', '/positions', {
        positions: Array.from({ length: 1_000 }, (_, n) => position(`${name} ${n}`, n ? 500 : east, time)),
      });
    for (const time of [start, start + 1]) for (const name of ['a', 'b']) await send(name, 500, time);
    const [link] = relay.silence('enable_seqscan');
    const executeAndSync = 'E\0\0\0\x09\0\0\0\0\0S\0\0\0\x04';
    const syncs = () => Buffer.concat(link.held).toString('latin1').split(executeAndSync).length - 1;
    const given = [send('a', 500, start + 2)];
    await until(() => syncs() === 1);
    given.push(send('b', 0, start + 2));
    await until(() => syncs() === 2);
    relay.newLinks = 'refused';
    link.near.destroy();
    expect((await Promise.all(given)).map(({ status }) => status)).toEqual([503, 503]);

    relay.newLinks = 'working';
    await report(app, 'outside', 500);
    link.far.end(Buffer.concat(link.held));
    await until(() => link.far.closed);
    expect(await eventsOf(app)).toEqual(['before enter']);
  },
);

test.concurrent(
  'a server whose embedded PostgreSQL is frozen answers 503, and can be stopped',
  { timeout: 120_000 },
  async ({ onTestFinished }) => {
    const DATA_DIR = await mkdtemp(path.join(tmpdir(), 'hereabouts-frozen-'));
    const server = new TestServer();
    server.running = await startServer(readSettings({ DATA_DIR, PORT: '0', LOG_LEVEL: 'silent' }));
    const app = await server.createApp();
    await report(app, 'before');
    const postmaster = postmasterPid(DATA_DIR);
    process.kill(postmaster, 'SIGSTOP');
    const pids = [postmaster];
    onTestFinished(async () => {
      for (const pid of pids.filter(isRunning)) process.kill(pid, 'SIGCONT');
      await server.stop();
      await until(() => !isRunning(postmaster));
      await rm(DATA_DIR, { recursive: true });
    });
    for (const { pid } of await server.sql('select pid from pg_stat_activity')) pids.push(pid);
    for (const pid of pids.filter(isRunning)) process.kill(pid, 'SIGSTOP');

    const reply = report(app, 'during');
    await health(server);
    const stopped = server.stop();
    expect((await within20s([reply])).map(refusalOf)).toEqual([NOT_ANSWERING]);
    await stopped;
  },
);
