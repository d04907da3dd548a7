import { once } from 'node:events';
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import path from 'node:path';
import { expect, test } from 'vitest';
import { circle, position } from '../../support/places';
import { postmasterPid } from '../../support/server-process';
import { isRunning, useCommand } from './command';

const { scratch, launch, run, start, createApp } = useCommand();
const folder = (name: string) => ({ DATA_DIR: path.join(scratch, name) });

async function expectSentence(env: Record<string, string>, words: string) {
  const { code, stdout, stderr } = await run(['start'], env);
  expect({ code, stdout, lines: stderr.trim().split('\n') }).toEqual({
    code: 1,
    stdout: '',
    lines: [expect.stringContaining(words)],
  });
}

test('a bad setting, a taken port, an unreachable database and an unusable folder each get one sentence', async () => {
  await expectSentence({ PORT: 'eighty' }, 'PORT must be a number');
  const squatter = createServer((socket) => socket.destroy()).listen(0, '127.0.0.1');
  await once(squatter, 'listening');
  const port = String(squatter.address().port);
  await expectSentence({ PORT: port }, `Port ${port} is already in use`);
  await expectSentence(
    { DATABASE_URL: `postgres://user:secret@127.0.0.1:${port}/db` },
    'Could not reach the database',
  );
  squatter.close();
  writeFileSync(folder('a-file').DATA_DIR, '');
  await expectSentence(folder('a-file'), 'as DATA_DIR');
});

test('a first start prints the admin link, refuses a second server, and leaves no process after Ctrl-C', async () => {
  // Longer than a socket's path may be.
  const env = folder('my data '.repeat(14).trim());
  const server = await start(env);
  await expect.poll(() => server.output.stdout).toContain(`${server.url}/setup?token=`);
  await expectSentence(env, `Another Hereabouts server (process ${server.child.pid})`);

  const app = (await createApp(env))(server.url);
  await app.post('/zones', { name: 'Shop', fences: [circle()] });
  const postmaster = postmasterPid(env.DATA_DIR);
  const { code, stderr } = await server.signalGroup('SIGINT');
  expect([code, stderr.match(/"msg":"[^"]*"|^[^{].*/gm)]).toEqual([0, ['"msg":"Request"']]);
  expect(isRunning(postmaster)).toBe(false);
  expect(readdirSync(env.DATA_DIR).sort()).toEqual(['postgres', 'postgres.log']);
});

test('what was acknowledged survives a kill of the server, and then of PostgreSQL', async () => {
  const env = folder('killed');
  const clientAt = await createApp(env);
  const first = await start(env);
  await clientAt(first.url).post('/zones', { name: 'Shop', fences: [circle()] });
  await clientAt(first.url).post('/positions', { positions: [position('one')] });
  const leftover = postmasterPid(env.DATA_DIR);
  await first.signalGroup('SIGKILL');

  const app = clientAt((await start(env)).url);
  expect(isRunning(leftover)).toBe(false);
  await app.post('/positions', { positions: [position('two')] });
  process.kill(postmasterPid(env.DATA_DIR), 'SIGKILL');
  await expect.poll(() => isRunning(postmasterPid(env.DATA_DIR))).toBe(true);
  await expect
    .poll(() => app.all('/events?type=enter'))
    .toMatchObject([{ deviceId: 'two' }, { deviceId: 'one' }]);
}, 120_000);

test('a first start that is killed while it creates the database does not spoil the next', async () => {
  const env = folder('cut-short');
  const first = launch(['start'], env);
  const isCreating = () =>
    existsSync(env.DATA_DIR) && readdirSync(env.DATA_DIR).some((name) => name.startsWith('postgres'));
  await expect.poll(isCreating, { interval: 10 }).toBe(true);
  await first.signalGroup('SIGKILL');
  const { url } = await start(env);
  expect((await fetch(`${url}/healthz`)).status).toBe(200);
});

test('a stale pid file that names some other process is cleared, and that process is left alone', async () => {
  const env = folder('rebooted');
  await createApp(env);
  writeFileSync(path.join(env.DATA_DIR, 'postgres/postmaster.pid'), `${process.pid}\n`);
  expect(await run(['app', 'create', 'Second'], env)).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('ha_sk_'),
  });
});
