import { mkdtempSync, readFileSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { checkBackup } from '@/lib/server/operations/backup/open-backup';
import { restoreBackup } from '@/lib/server/operations/backup/restore-backup';
import { connect, rowsOf } from '@/lib/server/platform/db/database';
import { lockTable, query, until, untilWaitingForLocks } from '../platform/support';
import { TestServer, createDatabase } from '../support/server';

const scratch = mkdtempSync(path.join(tmpdir(), 'hereabouts-schedule-'));
afterAll(() => rmSync(scratch, { recursive: true }));

const NAME = /^hereabouts-\d{4}-\d\d-\d\dT\d\d-\d\d-\d\d-\d{3}Z-[\da-f]{8}\.backup$/;
const STRANGERS = ['hereabouts-2020-01-01T00-00-00-000Z-00000000.backup', 'nightly.backup'];

async function start(env: Record<string, string>) {
  const server = await new TestServer(env).start();
  onTestFinished(() => server.stop());
  return server;
}

const progressOf = ({ parts }: TestServer) => parts.backups.progress(parts.db);
const backupAfter = (server: TestServer, file?: string) =>
  until(async () => {
    const { last, isRunning } = await progressOf(server);
    return !isRunning && last?.file !== file && last;
  });

test('a backup is retried until it can be written, restores, is not repeated by a restart, and displaces only its own', async () => {
  const dir = path.join(scratch, 'one');
  writeFileSync(dir, 'in the way');
  const server = await start({ BACKUP_DIR: dir, BACKUP_KEEP: '2' });
  const [admin, app] = [await server.admin(), await server.createApp()];
  const backups = async () => (await admin.get('/status')).backups;
  await expect.poll(backups).toMatchObject({
    state: 'wrong',
    problem: 'The last backup failed: part of that path is a file',
    facts: { last: null },
  });

  rmSync(dir);
  const first = await backupAfter(server);
  const own = () =>
    readdirSync(dir)
      .filter((name) => !STRANGERS.includes(name))
      .sort();
  expect(own()).toEqual([expect.stringMatching(NAME)]);
  expect([dir, first.file].map((each) => statSync(each).mode & 0o777)).toEqual([0o700, 0o600]);
  const nextAt = new Date(Date.parse(first.startedAt) + 86_400_000).toISOString();
  const bytes = statSync(first.file).size;
  expect(await backups()).toMatchObject({
    state: 'ok',
    facts: { last: { bytes, isHere: true }, failure: null, nextAt },
  });

  const db = connect(await createDatabase(), { max: 1 });
  onTestFinished(() => db.$client.end());
  await restoreBackup(db, first.file);
  expect(await rowsOf(db, 'select id from apps')).toEqual([{ id: app.id }]);
  expect(await rowsOf(db, 'select from backup_state')).toEqual([]);

  // As if killed once between writing a file and noting it, and again in the middle of one.
  await server.stop();
  await query(server.env.DATABASE_URL, 'delete from backup_state');
  for (const name of [...STRANGERS, `${path.basename(first.file)}.1.partial`])
    writeFileSync(path.join(dir, name), '');
  await server.start();
  await expect.poll(own).toEqual([path.basename(first.file)]);
  expect(await backups()).toMatchObject({ facts: { nextAt, isRunning: false } });

  const files = [first.file];
  while (files.length < 3) {
    expect((await admin.send('POST', '/backups')).status).toBe(202);
    files.push((await backupAfter(server, files.at(-1))).file);
  }
  const kept = [...STRANGERS, ...files.slice(1).map((file) => path.basename(file))].sort();
  expect(readdirSync(dir).sort()).toEqual(kept);

  // A server that is stopped does not wait for a backup, and one that is cut short displaces nothing.
  const unlock = await lockTable(server.env.DATABASE_URL, 'invitations');
  await admin.post('/backups');
  await untilWaitingForLocks(server.env.DATABASE_URL, 1);
  expect(own().filter((name) => name.endsWith('.backup'))).toHaveLength(2);
  await server.stop();
  await unlock();
  expect(readdirSync(dir).sort()).toEqual(kept);

  const whole = readFileSync(files[2]);
  for (const spoilt of [whole.subarray(0, -3), Buffer.concat([whole.subarray(0, -8), Buffer.alloc(8)])]) {
    writeFileSync(files[2], spoilt);
    await expect(checkBackup(files[2])).rejects.toThrow('damaged');
  }
});

test('servers with folders of their own keep one schedule between them', async () => {
  const env = {
    DATABASE_URL: await createDatabase('migrated'),
    BACKUP_EVERY_HOURS: '0.0002',
    BACKUP_KEEP: '1000',
  };
  const dirs = ['a', 'b'].map((name) => mkdtempSync(path.join(scratch, name)));
  const servers = await Promise.all(dirs.map((BACKUP_DIR) => start({ ...env, BACKUP_DIR })));
  const names = () => dirs.flatMap((dir) => readdirSync(dir)).filter((name) => NAME.test(name));
  await until(() => names().length >= 4);
  await Promise.all(servers.map((server) => server.stop()));
  const times = names()
    .sort()
    .map((name) => Date.parse(name.replace(/^\w+-(.*T\d\d)-(\d\d)-(\d\d)-(\d{3}Z).*/, '$1:$2:$3.$4')));
  for (const [index, time] of times.slice(1).entries())
    expect(time - times[index]).toBeGreaterThanOrEqual(720);
});
