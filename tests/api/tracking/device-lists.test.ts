import { expect, test } from 'vitest';
import { campaignFor, position } from '../../support/places';
import { addPerson, tablesHolding } from '../support/furnish';
import { useServer } from '../support/server';

const server = useServer();

const LIST = `Device ID,Alias,Tags,Language,Points,Zip,Opted in,Joined
007,00042,"gold, member",fr_CA,120,02134,yes,2026-03-01
,sam,member,German,N/A,10001,no,
,nobody,member,,5,10002,no,
,,member,,5,10002,no,`;

async function withSam() {
  const app = await server.createApp();
  await app.patch('/devices/phone', { alias: 'sam', tags: ['staff'], properties: { Points: 9, Car: 'red' } });
  await app.patch('/devices/tablet', { alias: 'sam' });
  await app.post('/positions', { positions: [position('phone')] });
  return app;
}

test('a customer list changes only what it says, by id or alias, as its dry run foretold', async () => {
  const app = await withSam();
  const before = await app.all('/devices');
  const { preview, ...foretold } = await app.post('/devices/import?dryRun=true', LIST);
  expect(await app.all('/devices')).toEqual(before);
  expect(preview.map(({ action, deviceId }) => `${action} ${deviceId}`)).toEqual([
    'create 007',
    'update phone',
    'update tablet',
  ]);
  const done = await app.post('/devices/import', LIST);
  expect({ ...done, importId: null }).toEqual(foretold);
  expect(done).toMatchObject({
    created: 1,
    updated: 2,
    unchanged: 0,
    mapping: { deviceId: 'Device ID', alias: 'Alias', tags: 'Tags', language: 'Language' },
    rejected: [{ row: 4, name: 'nobody', reason: 'No device has this alias yet' }, { row: 5 }],
    warnings: [
      expect.stringContaining('several devices share an alias'),
      expect.stringContaining('are not kept'),
    ],
  });
  expect(done.changes).toContainEqual({
    deviceId: 'phone',
    name: 'sam',
    field: 'tags',
    from: ['staff'],
    to: ['staff', 'member'],
  });
  expect(
    (await app.all('/devices')).map(({ alias, language, tags, properties }) => [
      alias,
      language,
      tags,
      properties,
    ]),
  ).toEqual([
    [
      '00042',
      'fr-CA',
      ['gold', 'member'],
      { Points: 120, Zip: '02134', 'Opted in': true, Joined: { date: '2026-03-01T00:00:00.000Z' } },
    ],
    ['sam', 'de', ['staff', 'member'], { Points: 9, Car: 'red', Zip: '10001', 'Opted in': false }],
    ['sam', 'de', ['member'], { Zip: '10001', 'Opted in': false }],
  ]);
  expect(await app.post('/devices/import', LIST)).toMatchObject({
    created: 0,
    updated: 3,
    unchanged: 3,
    changes: [],
  });

  // Properties keep the type that audiences compare them as, and a bare "id" may hold aliases.
  const next = await app.post(
    '/devices/import?replaceTags=true&keepIfEmpty=false',
    'id,tags,Points,Car\nsam,new,7,\n007,,lots,\nsam,vip,8,',
  );
  expect(next).toMatchObject({ created: 0, updated: 3, propertyTypes: { Points: 'number' } });
  expect(next.warnings.join()).toMatch(/kept as text.*row 3.*are aliases.*several rows/);
  const phone = await app.get('/devices/phone');
  expect([phone.tags, phone.properties]).toEqual([
    ['new', 'vip'],
    { Points: 8, Zip: '10001', 'Opted in': false },
  ]);

  const unkeyed = 'Who,Points\nsam,1';
  expect((await app.send('POST', '/devices/import', unkeyed)).body.detail).toMatch(
    /^No column for the device id/,
  );
  expect(await app.post('/devices/import?mapping={"alias":"Who"}', unkeyed)).toMatchObject({ updated: 2 });
});

test('undoing a list keeps later edits and devices that came to life, and brings back no erased device', async () => {
  const app = await withSam();
  const { importId } = await app.post('/devices/import', `${LIST}\nalive,,gold,,1,,,`);
  await app.patch('/devices/phone', { addTags: ['later'], properties: { Zip: '99999' } });
  await app.post('/positions', { positions: [position('alive')] });
  await app.delete('/devices/tablet');
  expect(await server.sql('select from device_import_steps where import_id = $1', [importId])).toHaveLength(
    3,
  );
  await server.restart();

  const undo = `/imports/${importId}/undo`;
  const operator = app.as((await addPerson(server, 'operator')).headers);
  expect((await operator.send('POST', undo)).status).toBe(403);
  expect(await app.post(undo)).toMatchObject({
    removed: 1,
    restored: 2,
    kept: [{ id: 'phone', reason: expect.stringContaining('Zip') }],
  });
  expect(
    (await app.all('/devices')).map(({ deviceId, language, tags, properties }) => [
      deviceId,
      language,
      tags,
      properties,
    ]),
  ).toEqual([
    ['alive', null, [], {}],
    ['phone', null, ['staff', 'later'], { Points: 9, Car: 'red', Zip: '99999' }],
  ]);
  expect(await tablesHolding(server, 'import_id', importId)).toEqual([]);
  expect((await app.send('POST', undo)).status).toBe(409);
});

test('a selection is tagged after a count and a warning, and undoing spares those that had the tag', async () => {
  const app = await server.createApp();
  const rows = Array.from({ length: 1_200 }, (_, index) => `d${index},${index < 100 ? 'vip' : ''}`);
  await app.post('/devices/import', `device,tags\n${rows.join('\n')}\nother,`);
  const segment = await app.post('/segments', {
    name: 'VIPs',
    filters: [{ filterType: 'TAGS', tags: 'gold' }],
  });
  await app.post(
    '/campaigns',
    campaignFor([], { name: 'Hello', trigger: { type: 'join', segmentId: segment.id } }),
  );
  const tagged = async () => (await app.all('/devices?tag=vip')).length;
  const edit = { matching: { q: 'd' }, addTags: ['vip'] };
  expect(await app.post('/devices/bulk', { ...edit, dryRun: true })).toEqual({
    importId: null,
    updated: 1_200,
    unchanged: 100,
    warnings: [expect.stringContaining('sets off the campaign “Hello”')],
  });
  expect(await tagged()).toBe(100);
  const { importId } = await app.post('/devices/bulk', edit);
  expect(await tagged()).toBe(1_200);
  expect(await app.post(`/imports/${importId}/undo`)).toEqual({ removed: 0, restored: 1_100, kept: [] });
  expect(
    await app.post('/devices/bulk', { ids: ['d1', 'd1', 'unknown'], removeTags: ['vip'] }),
  ).toMatchObject({ updated: 1 });
  expect(await tagged()).toBe(99);
  expect((await app.send('POST', '/devices/bulk', { addTags: ['vip'] })).status).toBe(400);
});
