import { mkdir, readFile, readdir, rm, stat, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { DAY_MS } from '@/lib/model/time';
import { getApp } from '@/lib/server/catalog/apps/queries';
import { exportInTurn } from '@/lib/server/operations/warehouse/export-app';
import { nextExportAfter } from '@/lib/server/operations/warehouse/schedule';
import { TABLES } from '@/lib/server/operations/warehouse/tables';
import { campaignFor, circle, position } from '../../support/places';
import { useCommand } from '../cli/command';
import { TestServer, useServer } from '../support/server';

const server = useServer();
const { scratch, run } = useCommand();
const command = (...args: string[]) => run(['export', ...args], { DATABASE_URL: server.env.DATABASE_URL });

const NAME = '=Gate "A", 🎪\r\nnorth';
const MIDNIGHT = (Math.floor(Date.now() / DAY_MS) - 2) * DAY_MS;
const [FIRST, SECOND] = [MIDNIGHT - 1, MIDNIGHT].map((time) => new Date(time).toISOString().slice(0, 10));

let duck;
beforeAll(async () => {
  const settings = { autoinstall_known_extensions: 'false', threads: '1' };
  duck = await (await DuckDBInstance.create(':memory:', settings)).connect();
});

async function read(dir: string, table: string, columns = '*', format = 'parquet') {
  const files = path.join(scratch, dir, table, '*', `*.${format}`);
  const sql = `select ${columns} from read_${format}('${files}', hive_partitioning = true) order by all`;
  return (await duck.runAndReadAll(sql)).getRowsJson();
}

const filesIn = async (dir: string) =>
  (await readdir(path.join(scratch, dir), { recursive: true }))
    .filter((name) => /app-\d+\.(?!json)/.test(name))
    .sort();

/** The device comes in a millisecond before midnight, and leaves a minute after. */
const visit = (app, deviceId: string) =>
  app.post('/positions', {
    positions: [position(deviceId, 0, MIDNIGHT - 1), position(deviceId, 900, MIDNIGHT + 60_000)],
  });

async function busyApp() {
  const app = await server.createApp({ timeZone: 'Asia/Tokyo' });
  const zone = await app.post('/zones', { name: NAME, fences: [circle()], tags: ['a,b'] });
  const campaign = await app.post('/campaigns', campaignFor([zone.id]));
  await app.post('/campaigns', campaignFor([zone.id], { name: 'Members', audience: { tags: 'member' } }));
  for (const deviceId of ['ann', '-bob']) await visit(app, deviceId);
  return { app, zone, campaign };
}

const exporter =
  (app, dir: string) =>
  async (options = {}) =>
    exportInTurn(server.parts.db, await getApp(server.parts.db, app.id), {
      dir: path.join(scratch, dir),
      format: 'parquet',
      ...options,
    });

const sorted = (rows: unknown[][]) =>
  rows.map((row) => JSON.stringify(row.map((cell) => (cell ?? null) && String(cell)))).sort();

test('DuckDB finds in the files what the API gives, in the documented columns', async () => {
  const { app, zone, campaign } = await busyApp();
  await app.post('/positions', { positions: [position('cat')] });
  await app.post(`/campaigns/${campaign.id}/test`, { deviceId: 'cat' });
  const { code, stdout } = await command('all', '--app', app.id);
  expect([code, stdout]).toEqual([0, expect.stringMatching(/events +5 rows in 3 days, 3 changed/)]);

  const compared = {
    events: 'id type deviceId zoneId zoneName dwellMs',
    decisions: 'id trigger deviceId zoneId campaignId campaignName outcome',
    messages: 'id source deviceId campaignId campaignName title text channel state reason',
  };
  for (const [table, fields] of Object.entries(compared)) {
    const columns = fields.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`).replaceAll(' ', ',');
    const items = await app.all(`/${table}`);
    expect(items.length).toBeGreaterThan(1);
    expect(sorted(await read('all', table, `epoch_ms(occurred_at), date, ${columns}`))).toEqual(
      sorted(
        items.map((item) => [
          Date.parse(item.timestamp),
          item.timestamp.slice(0, 10),
          ...fields.split(' ').map((field) => item[field]),
        ]),
      ),
    );
  }
  expect(await read('all', 'zones', 'id, name, tags, enabled, wkt, deleted_at')).toEqual([
    [zone.id, NAME, '["a,b"]', true, 'POINT (-0.12 51.5)', null],
  ]);

  const types = {
    integer: 'BIGINT',
    number: 'DOUBLE',
    boolean: 'BOOLEAN',
    text: 'VARCHAR',
    timestamp: 'TIMESTAMP WITH TIME ZONE',
  };
  const sections = (await readFile('docs/export.md', 'utf8')).split('\n### ');
  for (const { name } of TABLES) {
    const documented = [
      ...sections.find((section) => section.startsWith(name)).matchAll(/^\| `(\w+)` +\| (\w+)/gm),
    ];
    const described = await duck.runAndReadAll(`describe from '${scratch}/all/${name}/*/*.parquet'`);
    expect(described.getRowsJson().map((row) => row.slice(0, 2))).toEqual([
      ['app_id', 'BIGINT'],
      ...documented.map(([, column, type]) => [column, types[type]]),
      ['date', 'DATE'],
    ]);
  }
});

test('a rerun replaces just the days that changed, beside another app and in another format', async () => {
  const [{ app, campaign }, { app: other }] = [await busyApp(), await busyApp()];
  const again = exporter(app, 'shared');
  await Promise.all([again(), again(), exporter(other, 'shared')()]);
  expect((await again()).map(({ changedDays }) => changedDays)).toEqual([0, 0, 0, 0]);

  await visit(app, 'late');
  await app.post(`/campaigns/${campaign.id}/test`, { deviceId: 'ann' });
  const day = MIDNIGHT / DAY_MS;
  await again({ days: { first: day, last: day } });
  expect(await read('shared', 'events', 'date, count(*) over (partition by date)')).toEqual([
    ...Array(4).fill([FIRST, '4']),
    ...Array(5).fill([SECOND, '5']),
  ]);
  await again();
  await server.sql(`update messages set state = 'opened' where app_id = $1`, [app.id]);
  expect((await again()).map(({ changedDays }) => changedDays)).toEqual([0, 0, 1, 0]);
  expect(await read('shared', 'messages', 'source, state')).toContainEqual(['test', 'opened']);

  await again({ format: 'csv' });
  expect(
    (await filesIn('shared'))
      .filter((name) => name.startsWith(`events/date=${FIRST}`))
      .map((name) => path.basename(name)),
  ).toEqual([`app-${app.id}.csv`, `app-${other.id}.parquet`].sort());
  expect(await read('shared', 'events', 'distinct device_id, zone_name', 'csv')).toEqual(
    ["'-bob", 'ann', 'late'].map((deviceId) => [deviceId, `'${NAME}`]),
  );
});

test.each(['parquet', 'csv'])(
  '%s files keep what retention removed, and lose an erased device even then',
  async (format) => {
    const { app, campaign } = await busyApp();
    await app.post('/positions', { positions: [position('cat'), position('dan')] });
    await app.post(`/campaigns/${campaign.id}/test`, { deviceId: 'cat' });
    const again = exporter(app, format);
    const history = () =>
      Promise.all(['events', 'decisions', 'messages'].map((table) => read(format, table)));
    const without = (tables, deviceId: string) =>
      tables.map((rows) => rows.filter((row) => !row.includes(deviceId)));
    await again();
    const whole = await history();
    await again({ format });

    for (const table of ['events', 'decisions', 'messages'])
      await server.sql(`delete from ${table} where app_id = $1 and device_id <> 'dan'`, [app.id]);
    await again({ format });
    await again();
    expect(await history()).toEqual(whole);

    await again({ format });
    await app.delete('/devices/-bob');
    await app.delete('/devices/dan');
    // The same id again is another device.
    await app.post('/positions', { positions: [position('-bob', 900)] });
    await visit(app, 'late');
    await again({ format });
    await again();
    const after = await history();
    expect(without(after, 'late')).toEqual(without(without(whole, '-bob'), 'dan'));
    expect(after[0].filter((row) => row.includes('late'))).toHaveLength(2);

    for (const deviceId of ['ann', 'late']) await app.delete(`/devices/${deviceId}`);
    await again();
    expect(await readdir(path.join(scratch, format, 'events'))).toHaveLength(1);
  },
);

test('a run that fails leaves the files as they were, and says why in a sentence', async () => {
  const { app } = await busyApp();
  const again = exporter(app, 'failing');
  await again();
  const files = await filesIn('failing');
  const file = path.join(scratch, 'failing/events', `date=${FIRST}`, `app-${app.id}.parquet`);
  await writeFile(file, 'spoilt');
  await expect(again()).rejects.toThrow(`${file} cannot be read`);
  expect([await filesIn('failing'), (await stat(file)).size]).toEqual([files, 6]);
  await server.sql(`update apps set created_at = now() where id = $1`, [app.id]);
  await expect(again()).rejects.toThrow('of another database');

  await mkdir(path.join(scratch, 'bad'));
  await writeFile(path.join(scratch, 'bad/file'), '');
  const mistakes = [
    [['bad', '--app', 'Shops'], /^There is no app with the id "Shops"; choose from \d+ \(Test app\)/],
    [['bad', '--app', app.id, '--from', '2026-02-30'], /^--from must be a day/],
    [['bad', '--app', app.id, '--from', SECOND, '--to', FIRST], /^--from .* is after --to/],
    [['bad/file', '--app', app.id], /^Could not export to bad\/file: .*a file/],
  ] as const;
  for (const [args, sentence] of mistakes) {
    const { code, stderr } = await command(...args);
    expect([code, stderr.trim().split('\n')]).toEqual([1, [expect.stringMatching(sentence)]]);
  }
  expect(await readdir(path.join(scratch, 'bad'))).toEqual(['file']);
});

test('the daily export is retried, is not repeated by a restart or a second server, and follows a new format', async () => {
  const EXPORT_DIR = path.join(scratch, 'daily');
  await writeFile(EXPORT_DIR, 'in the way');
  const first = await new TestServer({ EXPORT_DIR, LOG_LEVEL: 'silent' }).start();
  onTestFinished(() => first.stop());
  const [admin, app, sandbox] = [
    await first.admin(),
    await first.createApp(),
    await first.createApp({ environment: 'sandbox' }),
  ];
  for (const each of [app, sandbox]) await each.post('/zones', { name: 'Gate', fences: [circle()] });
  const status = async () => (await admin.get('/status')).exports;
  const exportNow = async (expected) => {
    await expect.poll(async () => (await status()).facts.isRunning).toBe(false);
    await admin.post('/exports');
    await expect.poll(status).toMatchObject(expected);
  };
  await exportNow({ state: 'wrong', problem: 'The last export failed: part of that path is a file' });
  await rm(EXPORT_DIR);
  await exportNow({ state: 'ok', facts: { isRunning: false, last: { apps: 1, rows: 1 } } });
  const { facts } = await status();
  expect(facts.nextAt).toMatch(/T00:15:00.000Z$/);

  const second = await new TestServer({ ...first.env, PORT: '0' }).start();
  onTestFinished(() => second.stop());
  expect(await second.parts.exports.progress(second.parts.db)).toEqual({
    ...facts,
    nextAt: Date.parse(facts.nextAt),
  });
  first.env.EXPORT_FORMAT = 'csv';
  await first.restart();
  await expect
    .poll(() => filesIn('daily').then((names) => names.map((name) => path.basename(name))))
    .toEqual([`app-${app.id}.csv`]);
  const next = (time: string) => new Date(nextExportAfter(Date.parse(time))).toISOString();
  expect(['2026-03-01T00:14:59Z', '2026-03-01T00:15:00Z'].map(next)).toEqual([
    '2026-03-01T00:15:00.000Z',
    '2026-03-02T00:15:00.000Z',
  ]);
});
