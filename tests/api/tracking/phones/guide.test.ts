import { execFile } from 'node:child_process';
import { readFile } from 'node:fs/promises';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { reachOf } from '@/components/connect/reach';
import { TRACKERS, recipeFor } from '@/components/connect/recipes';
import { campaignFor, circle, point } from '../../../support/places';
import { useServer } from '../../support/server';

const server = useServer();
const run = promisify(execFile);

test('the guide’s example runs against the built package, and then exits', async () => {
  const app = await server.createApp();
  const zone = await app.post('/zones', { name: 'Stage', fences: [circle()] });
  await app.post('/campaigns', campaignFor([zone.id], { audience: { tags: 'member' } }));
  const [, example] = /```js\n([^]*?)```/.exec(await readFile('docs/sdk.md', 'utf8'));
  const env = { HEREABOUTS_URL: server.url, HEREABOUTS_APP_ID: app.id, HEREABOUTS_PUBLIC_KEY: app.publicKey };
  const { stdout } = await run(process.execPath, ['--input-type=module', '-e', example], { env });
  expect(stdout).toBe('Entered Stage\nWelcome: Come in\n');
  expect(await app.all('/devices')).toMatchObject([{ alias: 'customer-42', properties: { plan: 'gold' } }]);
});

test('the SDK brings in no package but the spatial index, and stays small', async () => {
  const options = { bundle: true, minify: true, format: 'esm', write: false, metafile: true };
  const { metafile, outputFiles } = await build({ entryPoints: ['lib/sdk/index.ts'], ...options });
  const packages = Object.keys(metafile.inputs).flatMap(
    (file) => /.*node_modules\/([^/]+)/.exec(file)?.[1] ?? [],
  );
  expect(packages.sort()).toEqual(['flatbush', 'flatqueue']);
  expect(gzipSync(outputFiles[0].contents).length).toBeLessThan(39_000);
});

test.each(Object.keys(TRACKERS))('the curl line for %s puts a device in the zone', async (tracker) => {
  const app = await server.createApp();
  await app.post('/zones', { name: 'Stage', fences: [circle()] });
  const deviceId = 'it\'s a $van & "é"';
  const { curl } = recipeFor(tracker, {
    url: server.url,
    token: (await app.post(`/devices/${encodeURIComponent(deviceId)}/token`)).token,
    deviceId,
    sample: point(),
  });
  const [url, , body] = [...curl.replaceAll("'\\''", '%27').matchAll(/'([^']*)'/g)].map(([, word]) => word);
  await fetch(url, body ? { method: 'POST', body } : {});

  expect(await app.all('/devices')).toMatchObject([{ deviceId, zones: [{ name: 'Stage' }] }]);
});

test.each([
  ['machine', 'localhost:3000 127.0.0.1 [::1] 0.0.0.0 app.localhost'],
  ['network', '192.168.1.5 10.0.0.2 172.20.1.1 100.64.0.9 [fd00::1] laptop laptop.local'],
  ['internet', 'places.example.com 172.32.0.1 10.example.com [2001:db8::1]'],
])('these addresses reach as far as the %s: %s', (reach, hosts) => {
  for (const host of hosts.split(' ')) expect(reachOf(`http://${host}`), host).toBe(reach);
});
