import { expect, test } from 'vitest';
import { campaignFor } from '../../support/places';
import { addPerson } from '../support/furnish';
import { useServer } from '../support/server';

const server = useServer();
const list = (...rows) => ['id,name,lat,lon,state,manager', ...rows].join('\n');
const [NORTH, SOUTH, WEST] = [
  '1,North,52.5,-0.12,TX,Ann',
  '2,South,50.5,-0.12,OK,Bo',
  '3,West,51.5,-2.5,TX,',
];
const circle = (center, radiusMeters) => [{ type: 'circle', center, radiusMeters }];
const OUTLINE = [{ type: 'rectangle', southWest: [-0.121, 50.499], northEast: [-0.119, 50.501] }];
const fieldsOf = (items) => items.map(({ version, updatedAt, ...fields }) => fields);

async function appWithStores(file = list(NORTH, SOUTH, WEST)) {
  const app = await server.createApp();
  const first = await app.post('/zones/import', file);
  const undo = ({ importId }) => app.post(`/imports/${importId}/undo`);
  return { app, first, undo, zones: await app.all('/zones') };
}

test('an import changes only what its file says, lists each change, and can be undone after a restart', async () => {
  const { app, first, zones, undo } = await appWithStores();
  const [north, south, west] = zones;
  expect(first.warnings).toEqual([expect.stringContaining('were given 200 m')]);
  await app.patch(`/zones/${north.id}`, {
    fences: circle([-0.12, 52.5], 75),
    tags: ['big'],
    properties: { ...north.properties, note: 'x' },
  });
  await app.patch(`/zones/${south.id}`, { fences: OUTLINE });
  await app.post('/zones/import', 'id,name,lat,lon\nf1,Stage,10.5,10.5');
  const before = await app.all('/zones');

  const file = list('1,North,52.6,-0.12,TX,Cy', SOUTH, '4,East,51.5,1.2,TX,Di');
  const trial = await app.post('/zones/import?dryRun=true&radiusMeters=500', file);
  expect(trial).toMatchObject({ importId: null, created: 1, updated: 2, unchanged: 1, warnings: [] });
  expect(trial.changes).toEqual([
    { zoneId: north.id, name: 'North', field: 'center', from: [-0.12, 52.5], to: [-0.12, 52.6] },
    { zoneId: north.id, name: 'North', field: 'properties.manager', from: 'Ann', to: 'Cy' },
  ]);
  expect(trial.missing).toEqual([{ zoneId: west.id, name: 'West', externalId: '3' }]);

  const done = await app.post('/zones/import?radiusMeters=500&disableMissing=true', file);
  expect(done.changes).toMatchObject([...trial.changes, { name: 'West', field: 'enabled', to: false }]);
  expect(await app.all('/zones')).toMatchObject([
    { fences: circle([-0.12, 52.6], 75), tags: ['big'], properties: { manager: 'Cy', note: 'x' } },
    { fences: OUTLINE },
    { enabled: false },
    { name: 'Stage', enabled: true },
    { fences: circle([1.2, 51.5], 500) },
  ]);

  await server.restart();
  expect((await app.all('/imports'))[0]).toMatchObject({
    id: done.importId,
    created: 1,
    changed: 2,
    undoneAt: null,
  });
  expect(await undo(done)).toEqual({ removed: 1, restored: 2, kept: [] });
  expect(fieldsOf(await app.all('/zones'))).toEqual(fieldsOf(before));
  expect((await app.send('POST', `/imports/${done.importId}/undo`)).status).toBe(409);
  expect((await app.send('POST', '/imports/last/undo')).status).toBe(404);
});

test('an empty cell clears its field unless asked not to, and never resets a radius', async () => {
  const header = 'id,lat,lon,radius,capacity,tags,manager\n';
  const { app } = await appWithStores(`${header}1,1.5,1.5,80,40,big,Ann`);
  const fields = async (query) =>
    (await app.post(`/zones/import?${query}`, `${header}1,1.5,1.5,,,,`)).changes.map(({ field }) => field);
  expect(await fields('keepIfEmpty=true')).toEqual([]);
  expect(await fields('')).toEqual(['tags', 'properties.manager', 'capacity']);
});

test('a list with no ids finds its stores again after they were resized or redrawn', async () => {
  const file = 'name,lat,lon\nShop,52.5,-0.12\nShop,50.5,-0.12';
  const { app, zones } = await appWithStores(file);
  await app.patch(`/zones/${zones[0].id}`, { fences: circle([-0.12, 52.5], 75) });
  await app.patch(`/zones/${zones[1].id}`, { fences: OUTLINE });
  expect(await app.post('/zones/import', file)).toMatchObject({ created: 0, unchanged: 2 });
});

test('ids and postcodes that a spreadsheet took for numbers still match, and keep their zeros', async () => {
  const file = (...ids) => ['id,lat,lon,zip', ...ids.map((id) => `${id},1.5,1.5,${id}`)].join('\n');
  const { app } = await appWithStores(file('0042', '0100', '7', '07', '9', '000'));
  const again = await app.post('/zones/import', file('42', '100.0', '07', '7', '009', '0', '420'));
  expect(again).toMatchObject({ created: 1, updated: 6, unchanged: 5 });
  expect(again.warnings).toContainEqual(expect.stringContaining('leading zeros'));
  expect((await app.all('/zones')).map(({ externalId }) => externalId)).toEqual([
    '0042',
    '0100',
    '7',
    '07',
    '009',
    '000',
    '420',
  ]);
});

test('no store is missing for a rejected row or from a short correction, but one is with no import on record', async () => {
  const { app } = await appWithStores();
  const missing = async (...rows) => (await app.post('/zones/import?dryRun=true', list(...rows))).missing;
  expect(await missing(NORTH, SOUTH, '3,West,nowhere,-2.5,TX,')).toEqual([]);
  expect(await missing(NORTH)).toEqual([]);
  await server.sql('delete from imports');
  expect(await missing(NORTH, SOUTH)).toMatchObject([{ name: 'West' }]);
});

test('undo keeps later edits and zones that are in use, and says so', async () => {
  const { app, first, zones, undo } = await appWithStores();
  const [north, south, west] = zones;
  const second = await app.post('/zones/import?tag=sale', list('1,North,52.6,-0.12,NM,Cy', SOUTH, WEST));
  await app.patch(`/zones/${north.id}`, {
    fences: circle([-0.12, 52.6], 75),
    tags: ['sale', 'big'],
    properties: { state: 'NM', manager: 'Di' },
  });
  expect(await undo(second)).toMatchObject({
    restored: 3,
    kept: [{ id: north.id, reason: expect.stringMatching(/: manager$/) }],
  });
  expect(await app.get(`/zones/${north.id}`)).toMatchObject({
    fences: circle([-0.12, 52.5], 75),
    tags: ['big'],
    properties: { state: 'TX', manager: 'Di' },
  });

  await app.post('/campaigns', { ...campaignFor([south.id]), name: 'Lunch' });
  expect(await undo(first)).toMatchObject({
    removed: 1,
    kept: [
      { name: 'North', reason: expect.stringContaining('edited since') },
      { name: 'South', reason: expect.stringContaining('the campaign “Lunch”') },
    ],
  });
  expect((await app.send('GET', `/zones/${west.id}`)).status).toBe(404);
});

test('a bulk change of radius and a bulk deletion are undone alike, campaigns included', async () => {
  const { app, zones, undo } = await appWithStores();
  const ids = zones.map(({ id }) => id);
  await app.patch(`/zones/${ids[1]}`, { fences: OUTLINE });
  const campaign = await app.post('/campaigns', campaignFor(ids.slice(0, 2)));
  const before = await app.all('/zones');
  const resized = await app.post('/zones/bulk', { ids, radiusMeters: 90 });
  expect((await app.all('/zones')).map(({ fences }) => fences[0].radiusMeters)).toEqual([90, undefined, 90]);
  const deleted = await app.post('/zones/bulk', { ids, delete: true });
  expect(await undo(deleted)).toEqual({ removed: 0, restored: 3, kept: [] });
  expect(await undo(resized)).toEqual({ removed: 0, restored: 2, kept: [] });
  expect(fieldsOf(await app.all('/zones'))).toEqual(fieldsOf(before));
  expect((await app.get(`/campaigns/${campaign.id}`)).zoneIds).toEqual(campaign.zoneIds);
});

test('a beacon import lists its changes and can be undone, but not by an operator', async () => {
  const app = await server.createApp();
  const first = await app.post(
    '/beacons/import',
    'mac,name,txPower,floor\naabbcc001122,Door,-60,1\naabbcc001133,Bar,-60,1',
  );
  const second = await app.post('/beacons/import?keepIfEmpty=true', 'mac,txPower,floor\naabbcc001122,-70,');
  expect(second.changes).toMatchObject([{ name: 'Door', field: 'txPower', from: -60, to: -70 }]);
  const operator = await addPerson(server, 'operator', [app.id]);
  expect((await operator.send('POST', `/apps/${app.id}/imports/${second.importId}/undo`)).status).toBe(403);
  await app.post(`/imports/${second.importId}/undo`);
  await app.post('/zones', { name: 'Counter', beaconIds: [(await app.all('/beacons'))[1].id] });
  expect(await app.post(`/imports/${first.importId}/undo`)).toMatchObject({
    removed: 1,
    kept: [{ name: 'Bar', reason: expect.stringContaining('the zone “Counter”') }],
  });
});

test('zones are searched and filtered by their properties, and a selection is exported with only its own', async () => {
  const { app, zones } = await appWithStores();
  const names = async (query) => (await app.all(`/zones?${query}`)).map(({ name }) => name);
  expect(await names('properties={"state":"tx"}')).toEqual(['North', 'West']);
  expect(await names('properties={"state":["TX","OK"],"manager":"Bo"}')).toEqual(['South']);
  expect(await names('search=ann tx')).toEqual(['North']);
  expect(await names('search=manager')).toEqual([]);
  const file = await app.post('/zones/export', { ids: [zones[2].id], format: 'csv' });
  expect(file.trim().split('\r\n')).toEqual([
    expect.stringMatching(/wkt,state,propertyTypes,/),
    expect.stringMatching(/^West,.*,TX,/),
  ]);
});
