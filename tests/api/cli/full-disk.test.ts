import { execFileSync, spawnSync } from 'node:child_process';
import { appendFileSync, mkdirSync, rmSync } from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { reachDatabase } from '@/lib/server/platform/embedded';
import { circle } from '../../support/places';
import { query, refusalOf, report, until } from '../platform/support';
import { clientFor } from '../support/client';
import { useCommand } from './command';

const { scratch, start, createApp } = useCommand();

function fill(file: string) {
  for (const size of [2 ** 22, 2 ** 12])
    expect(() => {
      for (const block = Buffer.alloc(size); ;) appendFileSync(file, block);
    }).toThrow('ENOSPC');
}

test(
  'a disk so full that PostgreSQL cannot restart gives 503, loses nothing, and needs only space to recover',
  { timeout: 180_000 },
  async ({ skip }) => {
    const disk = path.join(scratch, 'disk');
    mkdirSync(disk);
    const mount = spawnSync('mount', ['-t', 'tmpfs', '-o', 'size=160m', 'tmpfs', disk]);
    skip(mount.status !== 0, 'This user may not mount a small disk.');
    onTestFinished(() => void execFileSync('umount', [disk]));
    const env = { DATA_DIR: path.join(disk, 'data') };
    const server = await start(env);
    onTestFinished(() => server.signalGroup('SIGTERM'));
    const app = (await createApp(env))(server.url);
    await app.post('/zones', { name: 'Gate', fences: [circle()] });
    const acknowledged = [];
    let sent = 0;
    async function send() {
      const deviceId = `phone ${sent++}`;
      const reply = await report(app, deviceId);
      if (reply.status === 200) acknowledged.push(deviceId);
      else expect(refusalOf(reply)).toEqual([503, true, expect.stringContaining('disk is full')]);
      return reply.status;
    }
    expect(await send()).toBe(200);

    fill(path.join(disk, 'filler'));
    await until(async () => (await send()) === 503, 1);
    // Using up the log's current file makes PostgreSQL panic for want of the next.
    const { url } = await reachDatabase({ databaseUrl: null, dataDir: env.DATA_DIR });
    const health = () => clientFor(server.url).send('GET', '/healthz');
    await until(async () => {
      await query(url, `select pg_switch_wal(), pg_logical_emit_message(true, 'test', 'next')`).catch(
        () => null,
      );
      return (await health()).status === 503;
    });
    await until(() =>
      query(url, 'select').then(
        () => false,
        ({ code }) => code === 'ECONNREFUSED',
      ),
    );
    expect(await send()).toBe(503);
    expect(refusalOf(await health())).toEqual([503, true, expect.stringContaining('disk is full')]);
    await until(() => server.output.stderr.includes('disk is full'));

    rmSync(path.join(disk, 'filler'));
    await until(async () => (await health()).status === 200 && (await send()) === 200);
    const entered = (await app.all('/events')).map(({ deviceId }) => deviceId);
    expect(entered).toEqual(expect.arrayContaining(acknowledged));
    expect((await app.all('/occupancy'))[0].count).toBe(entered.length);
  },
);
