import { afterAll, expect, test } from 'vitest';
import { ADDRESS_LIST, startGeocoder } from '../../support/geocoder';
import { useServer } from '../support/server';

const geocoder = await startGeocoder();
afterAll(geocoder.close);
// The guard on private addresses is for what users type, not for the admin's own geocoder.
const server = useServer({ PHOTON_URL: geocoder.url, WEBHOOK_ALLOW_PRIVATE: 'false' });

const pendingIn = async (app, list: string) =>
  (await app.post('/zones/import?dryRun=true', list)).addresses.pending.map(({ address }) => address);
const places = async (app) => (await app.all('/zones')).map(({ name, fences }) => [name, fences[0].center]);

test('addresses are looked up once, doubts wait for a person, and next month only a changed address moves', async () => {
  const app = await server.createApp();
  expect(await app.post('/zones/import?dryRun=true', ADDRESS_LIST)).toMatchObject({
    created: 0,
    rejected: [],
    addresses: { columns: ['Street', 'City', 'Zip'], canLookUp: true },
  });
  expect((await app.send('POST', '/zones/import', ADDRESS_LIST)).status).toBe(400);
  const addresses = await pendingIn(app, ADDRESS_LIST);
  const lookUp = (wanted = addresses) => app.post('/addresses/look-up', { addresses: wanted });

  geocoder.statuses.push(200, 500, 429);
  await expect(lookUp()).rejects.toThrow(/502.*answered 500/);
  for (let call = 0; call < 2; call++)
    expect(await lookUp()).toMatchObject({
      items: [{ position: [-72.59, 42.101], doubt: null }],
      retryAfterSeconds: 1,
    });
  expect(geocoder.asked).toEqual([addresses[0], addresses[1], addresses[1]]);
  await expect
    .poll(async () => (await lookUp()).items.map(({ doubt }) => doubt), { timeout: 20_000 })
    .toEqual([null, null, 'Only a street was found, not the building', 'Nothing was found']);
  expect(await pendingIn(app, ADDRESS_LIST)).toEqual(addresses.slice(2));
  expect(await app.all('/zones')).toEqual([]);

  await app.put('/addresses', { items: [{ address: addresses[2], position: [-72.4, 42] }] });
  await server.restart();
  const done = await app.post('/zones/import', ADDRESS_LIST);
  expect(done).toMatchObject({ created: 3, addresses: { pending: [{ row: 5, name: 'Lost' }] } });
  expect(done.warnings.join()).toContain('1 row is left out');

  const [north] = await app.all('/zones');
  await app.patch(`/zones/${north.id}`, {
    fences: [{ type: 'circle', center: [-72, 42], radiusMeters: 50 }],
  });
  const next = ADDRESS_LIST.replace('1 Main St.', '1 MAIN ST')
    .replace('2 Main', '7 Main')
    .replaceAll(',01103', ',1103');
  const trial = await app.post('/zones/import?dryRun=true', next);
  expect(trial).toMatchObject({ missing: [], addresses: { pending: [{ name: 'South' }, { name: 'Lost' }] } });
  await lookUp([trial.addresses.pending[0].address]);
  expect(await app.post('/zones/import', next)).toMatchObject({ created: 0, updated: 3 });
  expect(await places(app)).toEqual([
    ['North', [-72, 42]],
    ['South', [-72.59, 42.107]],
    ['Elm', [-72.4, 42]],
  ]);
});

test('without a geocoder that allows lists, the reply says so once', async () => {
  server.env.PHOTON_URL = 'off';
  await server.restart();
  const app = await server.createApp();
  const once = expect.stringMatching(/^Addresses cannot be looked up/);
  expect(await app.post('/zones/import?dryRun=true', ADDRESS_LIST)).toMatchObject({
    rejected: [],
    warnings: [once],
    addresses: { canLookUp: false },
  });
  expect(await app.send('POST', '/zones/import', ADDRESS_LIST)).toMatchObject({
    status: 400,
    body: { detail: once },
  });
  expect((await app.send('POST', '/addresses/look-up', { addresses: ['1 Main St'] })).status).toBe(409);
});
