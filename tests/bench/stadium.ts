import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import net from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { ENGINE_LEVEL } from '../../lib/model/vocabulary';
import { startServerProcess } from '../support/server-process';
import { buildCity, cityWalk } from './city';
import { median, megabytesOf, percentile, report, whole } from './figures';
import { openConnection, rawRequest } from './load';
import { registerPhones, syncRequest } from './phones';

const STADIUM = { zones: 40, devices: 50_000, sideMeters: 1_500, campaigns: 4, limits: { maxEvents: 1 } };
const SYNC_EVERY_MS = 10_000;

/** Syncs share these, as they would behind a proxy. Each stream has its own. */
const CONNECTIONS = 1_000;
const SPARE_FILES = CONNECTIONS + 500;

/** Requests wait for a free connection, and that wait counts. */
async function openPool(url: string) {
  const free = await Promise.all(Array.from({ length: CONNECTIONS }, () => openConnection(url)));
  const [all, waiting] = [[...free], []];
  // `shift` would copy a long queue each time.
  let served = 0;
  return {
    async send(request: Buffer) {
      const connection = free.shift() ?? (await new Promise((resolve) => waiting.push(resolve)));
      const reply = await connection.send(request);
      if (served < waiting.length) waiting[served++](connection);
      else free.push(connection);
      return reply.toString();
    },
    close: () => all.forEach((connection) => connection.close()),
  };
}

async function openStream(url: string, phone, onNudge: () => void) {
  const { hostname, port } = new URL(url);
  const socket = net.connect({ host: hostname, port: Number(port) });
  socket.write(rawRequest(`${phone.base}/stream`, phone.token));
  await once(socket, 'data');
  socket.on('data', (chunk) => (chunk.includes('actions') || chunk.includes('rules')) && onNudge());
  return socket;
}

/** Phones that speak the SDK's protocol: they sync on time and when nudged, fetch new rules, and acknowledge messages. */
function crowdOf(pool, phones) {
  const crowd = { delays: [], downloads: 0, told: 0, sync };
  /** Like the SDK, a phone has one call under way. One that falls due meanwhile follows it, and its wait counts. */
  async function sync(phone, fix?, dueAt = performance.now()) {
    phone.next = { fix: fix ?? phone.next?.fix, dueAt: phone.next?.dueAt ?? dueAt };
    if (phone.isCalling) return;
    for (phone.isCalling = true; phone.next;) {
      const call = phone.next;
      phone.next = null;
      await exchange(phone, call);
    }
    phone.isCalling = false;
  }
  async function exchange(phone, { fix, dueAt }) {
    const text = await pool.send(syncRequest(phone, fix, phone.received?.splice(0)));
    crowd.delays.push(performance.now() - dueAt);
    const { actions, rulesVersion } = JSON.parse(text.slice(text.indexOf('\r\n\r\n')));
    phone.received = actions.map(({ id }) => id);
    if (!phone.isTold && actions.some(({ title }) => title === 'Simulated'))
      crowd.told += +(phone.isTold = true);
    // The first download is taken to have been made at home.
    if (rulesVersion === (phone.rulesVersion ??= rulesVersion)) return;
    phone.rulesVersion = rulesVersion;
    await pool.send(rawRequest(`${phone.base}/rules?engine=${ENGINE_LEVEL}`, phone.token));
    crowd.downloads++;
  }
  const next = cityWalk(STADIUM);
  const start = performance.now();
  let sent = 0;
  const timer = setInterval(() => {
    for (let dueAt; (dueAt = start + (sent * SYNC_EVERY_MS) / phones.length) <= performance.now();)
      void sync(phones[sent++ % phones.length], { ...next(), timestamp: Date.now() }, dueAt);
  }, 5);
  return Object.assign(crowd, { stop: () => clearInterval(timer) });
}

export async function benchStadium() {
  const server = await startServerProcess();
  const streams = [];
  let crowd;
  try {
    const app = await server.createApp('Stadium (simulated)');
    await buildCity(app, STADIUM);
    const phones = await registerPhones(server, app, STADIUM.devices);
    const pool = await openPool(server.url);
    const mostFiles = Number(execFileSync('sh', ['-c', 'ulimit -n']));
    // One address has about 28,000 ports to call from.
    const listening = phones.slice(0, Math.min(25_000, mostFiles - SPARE_FILES));
    for (let at = 0; at < listening.length; at += 250) {
      const opening = listening
        .slice(at, at + 250)
        .map((phone) => openStream(server.url, phone, () => void crowd?.sync(phone)));
      streams.push(...(await Promise.all(opening)));
    }
    report(
      'Phones that sync every 10 s; those with an open stream',
      `${whole(phones.length)}; ${whole(streams.length)}`,
    );

    await sleep(1_000);
    const running = (crowd = crowdOf(pool, phones));
    async function stage(title: string, isOver: (seconds: number) => boolean) {
      let [seconds, peak] = [0, 0];
      running.delays = [];
      for (const start = performance.now(); !isOver(seconds) && seconds < 150; await sleep(1_000))
        [seconds, peak] = [(performance.now() - start) / 1_000, Math.max(peak, megabytesOf(server))];
      const { delays } = running;
      report(
        `${title}: seconds; syncs a second; median, p99; memory`,
        `${whole(seconds)}; ${whole(delays.length / seconds)}; ${whole(median(delays))}, ${whole(percentile(delays, 0.99))} ms; ${whole(peak)} MB`,
      );
    }
    await stage('Arriving', (seconds) => seconds >= 20);
    await stage('Steady', (seconds) => seconds >= 30);
    const [campaign] = await app.all('/campaigns');
    await app.patch(`/campaigns/${campaign.id}`, { priority: 5 });
    await stage('Until all have the edited rules', () => running.downloads >= phones.length);
    await app.post('/broadcasts', { title: 'Simulated', text: 'The north gate is closed.' });
    await stage('Until all have the broadcast', () => running.told >= phones.length);
    report(
      'Phones with the edited rules; with the broadcast',
      `${whole(running.downloads)}; ${whole(running.told)}`,
    );
    running.stop();
    await sleep(2_000);
    pool.close();
  } finally {
    for (const socket of streams) socket.destroy();
    await server.remove();
  }
}
