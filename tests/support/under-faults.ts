import { deepStrictEqual } from 'node:assert';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { connect } from '../../lib/server/platform/db/database';
import { startEmbeddedPostgres } from '../../lib/server/platform/embedded';
import { readTracks } from '../../lib/server/tracking/storage/read-tracks';
import { clientFor } from '../api/support/client';
import { campaignFor, circle, position } from './places';
import { seededRandom } from './random';
import { postmasterPid, startServerProcess } from './server-process';

/** Two clients send batches large enough to be pipelined, and the rest single fixes. */
const CLIENT_SIZES = [1_000, 1_000, 1, 1, 1, 1];
const LONGEST_WAIT_MS = 90_000;

/** A device is inside the zone for one fix in five. */
const isInside = (round: number) => round % 5 === 0;

async function sendUntilAcknowledged(chooseApp, positions) {
  for (const deadline = Date.now() + LONGEST_WAIT_MS; Date.now() < deadline; await sleep(50)) {
    const reply = await chooseApp()
      .send('POST', '/positions', { positions })
      .catch(() => null);
    if (reply?.status === 200) return reply.body;
    if (reply) deepStrictEqual([reply.status, reply.headers.has('retry-after')], [503, true]);
  }
  throw new Error('No server recovered');
}

function startClient(apps, index: number, start: number) {
  const [size, random] = [CLIENT_SIZES[index], seededRandom(index + 1)];
  const devices = Array.from({ length: size }, (_, place) => `client${index}-${place}`);
  const client = { devices, rounds: 0, goal: 0, isStopping: false, firings: [], done: null };
  client.done = (async () => {
    for (; !client.isStopping; client.rounds++) {
      const positions = devices.map((id) =>
        position(id, isInside(client.rounds) ? 0 : 500, start + client.rounds),
      );
      const reply = await sendUntilAcknowledged(() => apps[Math.floor(random() * apps.length)], positions);
      deepStrictEqual(reply.accepted, size);
      client.firings.push(...reply.actions.map(({ id, deviceId }) => `${deviceId} ${id}`));
      // Flat out when a fault is about to strike, and gently while a server starts.
      if (client.rounds >= client.goal) await sleep(size > 1 ? 500 : 20);
    }
  })();
  return client;
}

async function afterMoreRounds(clients, more: number) {
  for (const client of clients) client.goal = client.rounds + more + 2;
  const isReached = () => clients.every(({ rounds, goal }) => rounds >= goal - 2);
  for (const deadline = Date.now() + LONGEST_WAIT_MS; !isReached();) {
    if (Date.now() > deadline) throw new Error('The clients made no progress');
    await Promise.race([sleep(10), ...clients.map(({ done }) => done)]);
  }
}

/** The stored fixes, events, firings and count must be exactly those of the rounds that each client had acknowledged. */
async function recount(databaseUrl: string, app, clients, start: number) {
  const db = connect(databaseUrl, { max: 1 });
  const check = async ({ devices, rounds }) => {
    const expected = (keep) => devices.map(() => [...Array(rounds).keys()].filter(keep).join());
    const stored = async (from: string) => {
      const sql = `select (select string_agg((round(date_part('epoch', at) * 1000) - $2)::text, ',' order by id)
        from ${from} app_id = $1 and device_id = device) as times from unnest($3::text[]) device`;
      return (await db.$client.query(sql, [app.id, start, devices])).rows.map(({ times }) => times);
    };
    const tracks = await readTracks(
      db,
      app.id,
      devices.map((deviceId) => ({ deviceId, from: 0, to: Date.now() })),
    );
    const fixes = [...tracks.values()].map((track) =>
      track.map(({ observation }) => observation.time - start).join(),
    );
    deepStrictEqual(
      fixes,
      expected(() => true),
    );
    deepStrictEqual(await stored(`events where type = 'enter' and`), expected(isInside));
    deepStrictEqual(
      await stored(`events where type = 'exit' and`),
      expected((round) => isInside(round - 1)),
    );
    deepStrictEqual(await stored(`decisions where outcomes = '{0}' and`), expected(isInside));
  };
  for (const client of clients) await check(client);
  const [ids] = (
    await db.$client.query('select count(*)::int, max(id)::int from events where app_id = $1', [app.id])
  ).rows;
  deepStrictEqual(ids.count, ids.max);
  await db.$client.end();

  const firings = clients.flatMap((client) => client.firings);
  deepStrictEqual(new Set(firings).size, firings.length);
  const inside = clients.filter(({ rounds }) => isInside(rounds - 1)).flatMap(({ devices }) => devices);
  deepStrictEqual((await app.get('/occupancy')).items[0].count, inside.length);
  return {
    fixes: clients.reduce((sum, { devices, rounds }) => sum + devices.length * rounds, 0),
    events: ids.count,
  };
}

/** Keeps the servers under load through each fault in turn, and throws if anything acknowledged was lost or doubled. */
export async function loadThrough(servers, faults: (() => unknown)[], databaseUrl: () => Promise<string>) {
  const app = await servers[0].createApp();
  const zone = await app.post('/zones', { name: 'Hall', fences: [circle()] });
  await app.post('/campaigns', campaignFor([zone.id]));
  const apps = servers.map(({ url }) => clientFor(`${url}/api/v1/apps/${app.id}`, app.headers));
  const start = Date.now() - 60_000;
  const clients = CLIENT_SIZES.map((_, index) => startClient(apps, index, start));
  try {
    for (const fault of faults) {
      await afterMoreRounds(clients, 3);
      await fault();
    }
    await afterMoreRounds(clients, 4);
  } finally {
    for (const client of clients) client.isStopping = true;
  }
  await Promise.all(clients.map(({ done }) => done));
  // A server that was left idle through the last fault may not have noticed its end.
  await sendUntilAcknowledged(() => apps[0], []);
  for (const server of servers)
    deepStrictEqual(server.output().match(/.*A request failed.*/)?.[0], undefined);
  return recount(await databaseUrl(), app, clients, start);
}

/** Two servers on one database. Each round kills a server, or kills, crashes or restarts PostgreSQL. */
export async function soak(rounds: number) {
  const folder = await mkdtemp(path.join(tmpdir(), 'hereabouts-soak-'));
  const database = await startEmbeddedPostgres(folder);
  const servers = await Promise.all([1, 2].map(() => startServerProcess({ DATABASE_URL: database.url })));
  const kill = (server) => () => server.stop('SIGKILL').then(server.start);
  const signal = (name: string) => async () => {
    const pid = postmasterPid(folder);
    process.kill(pid, name);
    // Until then, its backends may go on answering.
    while (!isReplaced(pid)) await sleep(20);
  };
  const isReplaced = (pid: number) => {
    try {
      return ![0, pid].includes(postmasterPid(folder));
    } catch {
      return false;
    }
  };
  const kinds = [kill(servers[0]), signal('SIGQUIT'), kill(servers[1]), signal('SIGKILL'), signal('SIGINT')];
  try {
    const faults = Array.from({ length: rounds }, (_, round) => kinds[round % kinds.length]);
    return await loadThrough(servers, faults, async () => database.url);
  } finally {
    await Promise.all(servers.map((server) => server.remove()));
    await database.stop();
    await rm(folder, { recursive: true, force: true });
  }
}
