import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import path from 'node:path';
import { json } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { circle, point } from '../../support/places';
import { useServer } from '../support/server';
import { useCommand } from './command';

const server = useServer();
const { scratch, run } = useCommand();

/** A bus passes through the zone, in rows that are out of order, with one bad row. */
function trackFile() {
  const row = (minute, east) => `bus,2020-06-01T12:${minute}:00Z,${point(east).reverse()}`;
  const rows = ['vehicle,time,lat,lon', row(20, 500), row('00', -500), 'bus,soon,1,1', row(10, 0)];
  writeFileSync(path.join(scratch, 'bus.csv'), rows.join('\n'));
  return 'bus.csv';
}

async function appWithZone(name: string) {
  const app = await server.createApp({ name });
  await app.post('/zones', { name: 'Stop', fences: [circle()] });
  return app;
}

test('replay finds the only local app by itself, keeps the recorded times, and adds nothing when repeated', async () => {
  const app = await appWithZone('Buses');
  const first = await run(['replay', trackFile()], server.env);
  expect(first).toMatchObject({ code: 0, stdout: '3 positions accepted, 1 rejected.\n' });
  expect(first.stderr).toMatch(/“soon”.*row 4/);
  await run(['replay', trackFile()], server.env);
  expect(await app.all('/events')).toMatchObject([
    { type: 'exit', timestamp: '2020-06-01T12:20:00.000Z' },
    { type: 'enter', timestamp: '2020-06-01T12:10:00.000Z' },
  ]);

  await server.createApp({ name: 'Trams' });
  expect(await run(['replay', trackFile()], server.env)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('for “Trams”'),
  });
});

test('at a chosen speed the times are shifted to now and the gaps shrink', async () => {
  const app = await appWithZone('Fast buses');
  const startedAt = Date.now();
  await run([
    'replay',
    trackFile(),
    '--speed',
    '2000',
    '--url',
    server.url,
    '--app',
    app.id,
    '--key',
    app.publicKey,
  ]);
  const [exit, enter] = await app.all('/events');
  expect(Date.parse(enter.timestamp)).toBeGreaterThan(startedAt);
  expect(exit.dwellMs).toBe(300);
});

test('a busy server is tried again, and a refusal ends the replay with its reason', async () => {
  const statuses = [503, 429, 200, 401];
  const batches = [];
  const busy = createServer(async (request, response) => {
    if (request.method === 'GET') return response.end();
    batches.push((await json(request)).positions.length);
    response.writeHead(statuses.shift(), { 'retry-after': '0.01' });
    response.end(JSON.stringify({ accepted: 3, rejected: [], detail: 'That key is wrong.' }));
  }).listen(0, '127.0.0.1');
  await once(busy, 'listening');
  const args = [
    'replay',
    trackFile(),
    '--json',
    '--url',
    `http://127.0.0.1:${busy.address().port}`,
    '--app',
    '1',
    '--key',
    'k',
  ];
  expect(JSON.parse((await run(args)).stdout)).toMatchObject({ accepted: 3, rejected: [{ row: 4 }] });
  expect(batches).toEqual([3, 3, 3]);
  expect(await run(args)).toMatchObject({ code: 1, stderr: expect.stringContaining('That key is wrong.') });
  busy.close();
});

test('a missing file gets one sentence', async () => {
  expect(await run(['replay', 'nothing.csv'])).toEqual({
    code: 1,
    stdout: '',
    stderr: 'There is no file nothing.csv.\n',
  });
});
