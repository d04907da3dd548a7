import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { circle, point, position } from '../../support/places';
import { BRITISH_GRID, shapefile } from '../../unit/formats/shapefile-fixture';
import { bearer } from '../support/client';
import { useServer } from '../support/server';

const server = useServer();
const STORES =
  'id,name,lat,lon,radius\n1,North,52.5,-0.12,100\n2,Nowhere,95,-0.12,100\n3,South,50.5,-0.12,100\n';

test('a dry run previews the zones, the columns and the bad row, and stores nothing', async () => {
  const app = await server.createApp();
  const result = await app.post('/zones/import?dryRun=true', STORES);
  expect(result).toMatchObject({
    created: 2,
    updated: 0,
    rejected: [{ row: 3, name: 'Nowhere', reason: expect.stringContaining('Latitude 95') }],
    mapping: { externalId: 'id', name: 'name', tags: null },
    preview: [{ row: 2, action: 'create', name: 'North', fences: [{ center: [-0.12, 52.5] }] }, { row: 4 }],
  });
  expect(result.columns[1]).toEqual({ name: 'name', samples: ['North', 'Nowhere', 'South'] });
  expect(await app.all('/zones')).toEqual([]);
});

test('an import updates by external id, and leaves alone what the file does not mention', async () => {
  const app = await server.createApp();
  await app.post('/zones/import', STORES);
  const [north] = await app.all('/zones');
  await app.patch(`/zones/${north.id}`, { capacity: 40 });
  const result = await app.post('/zones/import', STORES.replace('North,52.5', 'Far north,53.5'));
  expect(result).toMatchObject({
    created: 0,
    updated: 2,
    warnings: [expect.stringContaining('renames “North”')],
  });
  expect(await app.all('/zones')).toMatchObject([
    { id: north.id, name: 'Far north', capacity: 40, fences: [{ center: [-0.12, 53.5] }] },
    { name: 'South', version: 1 },
  ]);
});

test('a zipped Shapefile and Esri JSON on the British National Grid give the same place', async () => {
  const app = await server.createApp();
  const [x, y] = [530269.9, 179640.72];
  const zip = zipSync(shapefile('sites', [[x, y]], { prj: BRITISH_GRID, rows: [{ NAME: 'Tower' }] }));
  const json = JSON.stringify({ x, y, spatialReference: { wkid: 27700 } });
  expect(await app.post('/zones/import', zip)).toMatchObject({ format: 'shapefile', created: 1 });
  expect(await app.post('/zones/import', json)).toMatchObject({ format: 'esrijson', created: 1 });
  const place = { fences: [{ center: [expect.closeTo(-0.1246, 5), expect.closeTo(51.5007, 5)] }] };
  expect(await app.all('/zones')).toMatchObject([place, place]);
});

test('a file with no ids adds nothing the second time, even with repeated rows', async () => {
  const app = await server.createApp();
  const file = 'lat,lon,name\n1.5,1.5,Kiosk\n1.5,1.5,Kiosk\n2.5,2.5,';
  expect(await app.post('/zones/import', file)).toMatchObject({ created: 3, updated: 0 });
  expect(await app.post('/zones/import', file)).toMatchObject({ created: 0, updated: 3 });
});

test("Radar's zones are identified by tag and external id together", async () => {
  const app = await server.createApp();
  const radar = (...rows) =>
    [
      'description,tag,externalId,type,radius,coordinates',
      ...rows.map((row) => `${row},circle,50,"[1.5,2.5]"`),
    ].join('\n');
  await app.post('/zones/import', radar('Shop,store,1', 'Yard,depot,1'));
  expect(await app.post('/zones/import', radar('Big yard,depot,1', 'Stand,kiosk,1'))).toMatchObject({
    created: 1,
    updated: 1,
  });
  expect((await app.all('/zones')).map(({ name }) => name)).toEqual(['Shop', 'Big yard', 'Stand']);
  const untagged = await app.post('/zones/import', 'id,lat,lon\n1,1.5,1.5');
  expect(untagged.rejected).toMatchObject([
    { reason: expect.stringContaining('3 zones have the external id') },
  ]);
});

test('an imported zone counts the devices already in it as soon as the import replies', async () => {
  const app = await server.createApp();
  await app.post('/positions', { positions: [position('phone')] });
  const [lon, lat] = point();
  await app.post('/zones/import?radiusMeters=50&mapping={"lat":"a","lon":"b"}', `b,a\n${lon},${lat}`);
  expect((await app.get('/occupancy')).items).toMatchObject([{ count: 1 }]);
});

test('a tag is added to every zone of a file, beside the tags that the file or the zone has', async () => {
  const app = await server.createApp();
  const tags = async () => (await app.all('/zones')).map((zone) => zone.tags);
  await app.post('/zones/import?tag=store', 'id,lat,lon,tags\n1,52.5,-0.12,north\n3,50.5,-0.12,store\n');
  expect(await tags()).toEqual([['north', 'store'], ['store']]);
  await app.post('/zones/import?tag=sale', STORES);
  expect(await tags()).toEqual([
    ['north', 'store', 'sale'],
    ['store', 'sale'],
  ]);
});

test('an import that fails part of the way through stores nothing', async () => {
  const app = await server.createApp();
  await server.sql(`alter table zones add constraint refused check (name <> 'Row 700')`);
  const rows = Array.from({ length: 800 }, (_, index) => `Row ${index},1.5,1.5`);
  server.parts.log.level = 'silent';
  const reply = await app.send('POST', '/zones/import', ['name,lat,lon', ...rows].join('\n'));
  server.parts.log.level = 'error';
  expect(reply.status).toBe(500);
  expect(await app.all('/zones')).toEqual([]);
});

test.each(['geojson', 'kml', 'csv'])(
  'a %s export recreates the zones in another app, with their venue and beacons',
  async (format) => {
    const furnish = async () => {
      const app = await server.createApp();
      const venue = await app.post('/venues', { name: 'Hall' });
      const beacon = await app.post('/beacons', { name: 'Door', mac: 'aabbcc001122' });
      return { ...app, links: { venueId: venue.id, beaconIds: [beacon.id] } };
    };
    const [from, to] = [await furnish(), await furnish()];
    await from.post('/zones', { name: '=Bar', fences: [circle()], tags: ['food'], floor: 1, ...from.links });
    await from.post('/zones', { name: 'Door', timeZone: 'Asia/Tokyo', ...from.links });
    const reply = await from.send('GET', `/zones/export?format=${format}`);
    expect(reply.headers.get('content-disposition')).toBe(`attachment; filename="zones.${format}"`);

    expect(await to.post('/zones/import', reply.body)).toMatchObject({
      created: 2,
      rejected: [],
      warnings: [],
    });
    const expected = (await from.all('/zones')).map(({ id, createdAt, updatedAt, ...zone }) => ({
      ...zone,
      ...to.links,
    }));
    expect(await to.all('/zones')).toMatchObject(expected);
    expect(await from.post('/zones/import', reply.body)).toMatchObject({ created: 0, updated: 2 });
  },
);

test.each(
  [
    ['', 400, 'empty'],
    ['{"type":"FeatureCollection","features":[', 400, 'cut short'],
    [`lat,lon\n${'1,1\n'.repeat(100_001)}`, 413, '100,000 rows'],
    [new Uint8Array(25 * 1024 * 1024 + 1), 413, '25 MB'],
  ].map(([file, status, cause]) => ({ file, status, cause })),
)('a file is refused with $status and "$cause"', async ({ file, status, cause }) => {
  const reply = await (await server.createApp()).send('POST', '/zones/import', file);
  expect(reply).toMatchObject({ status, body: { detail: expect.stringContaining(cause) } });
});

test('a read-only key may export but not import', async () => {
  const app = await server.createApp();
  const reader = app.as(bearer(app.readKey));
  expect((await reader.get('/zones/export')).features).toEqual([]);
  expect((await reader.send('POST', '/zones/import', STORES)).status).toBe(403);
});

test('importing a zone again keeps the properties that it was given since', async () => {
  const app = await server.createApp();
  const file = (radius: number) => `name,externalId,lat,lon,radius\nShop,7,51.5,-0.12,${radius}`;
  await app.post('/zones/import', file(50));
  const [{ id }] = await app.all('/zones');
  await app.patch(`/zones/${id}`, { properties: { manager: 'Sam' } });
  await app.post('/zones/import', file(80));
  expect(await app.get(`/zones/${id}`)).toMatchObject({
    fences: [{ radiusMeters: 80 }],
    properties: { manager: 'Sam' },
  });
});
