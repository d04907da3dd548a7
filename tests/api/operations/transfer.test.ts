import { expect, test } from 'vitest';
import { circle, position } from '../../support/places';
import { furnish } from '../support/furnish';
import { useServer } from '../support/server';

const server = useServer();

const summary = ({ changes }) =>
  changes.map(({ action, name, fields }) => `${action} ${name} ${fields}`.trim());

test('an exported configuration is previewed, then imported with every reference remapped', async () => {
  const [from, to] = [
    await server.createApp({ presenceTimeoutSeconds: 600, eventRetentionDays: 1 }),
    await server.createApp(),
  ];
  await furnish(from);
  const file = await from.get('/configuration');
  const preview = await to.post('/configuration/import?dryRun=true', file);
  expect(preview).toMatchObject({ created: 6, changed: 2, deleted: 0 });
  expect([await to.all('/zones'), await to.all('/audit')]).toEqual([[], []]);
  expect(summary(await to.post('/configuration/import', file))).toEqual(summary(preview));

  const {
    settings,
    venues: [venue],
    beacons: [beacon],
    zones: [zone],
    segments,
    campaigns: [campaign],
    alertRules,
    planFiles,
  } = await to.get('/configuration');
  const [group, segment] = segments;
  expect(zone).toMatchObject({ venueId: venue.id, beaconIds: [beacon.id] });
  expect(planFiles).toEqual([{ id: venue.floors[0].plan.fileId, base64: file.planFiles[0].base64 }]);
  expect(segment).toMatchObject({ filters: [{ regionId: zone.id }], segmentIds: [group.id] });
  expect(group.filters).toMatchObject([{ campaignId: campaign.id }]);
  expect(campaign).toMatchObject({
    zoneIds: [zone.id],
    goal: { zoneIds: [zone.id] },
    audience: { segmentId: segment.id, history: [{ campaignId: campaign.id }] },
  });
  expect(alertRules[0].conditions.all[0].value).toBe(zone.id);
  expect([settings.presenceTimeoutSeconds, (await to.get('')).eventRetentionDays]).toEqual([600, 365]);
  expect((await to.post('/positions', { positions: [position('a')] })).actions).toMatchObject([
    { campaignId: campaign.id },
  ]);
  expect((await to.post('/configuration/import', file)).changes).toEqual([]);
});

test('promoting again updates what was promoted before, and deletes only when asked', async () => {
  const [sandbox, production] = [
    await server.createApp({ environment: 'sandbox' }),
    await server.createApp(),
  ];
  const admin = production.as((await server.admin()).headers);
  const promote = (query = '') => admin.post(`/configuration/promote${query}`, { fromAppId: sandbox.id });
  const { zone, campaign } = await furnish(sandbox);
  await promote();
  const [promoted] = await production.all('/zones');
  await production.post('/zones', { name: 'Only here', fences: [circle(900)] });
  await sandbox.patch(`/zones/${zone.id}`, { name: 'Big stage' });
  await sandbox.patch(`/campaigns/${campaign.id}`, { priority: 5 });
  const gate = await sandbox.post('/zones', { name: 'Gate', fences: [circle(400)] });
  await sandbox.patch(`/campaigns/${campaign.id}`, { zoneIds: [gate.id] });
  const { changes, names } = await promote('?dryRun=true');
  expect(changes[0]).toMatchObject({ before: { name: 'Main stage' }, after: { name: 'Big stage' } });
  expect([changes[1].before, changes[1].after].map(({ zoneIds }) => names.zone[zoneIds[0]])).toEqual([
    'Big stage',
    'Gate',
  ]);
  await sandbox.patch(`/campaigns/${campaign.id}`, { zoneIds: [zone.id] });
  await sandbox.delete(`/zones/${gate.id}`);
  expect(summary(await promote())).toEqual(['changed Big stage name', 'changed Main welcome priority']);
  expect(summary(await promote('?removeMissing=true'))).toEqual(['deleted Only here']);
  expect(await production.all('/zones')).toMatchObject([{ id: promoted.id, name: 'Big stage' }]);
});

test('a bad file is refused with its cause, and changes nothing', async () => {
  const [from, to] = [await server.createApp(), await server.createApp()];
  await furnish(from);
  const file = await from.get('/configuration');
  const cases = [
    [JSON.stringify(file).slice(0, 300), 'not complete JSON'],
    [{ type: 'FeatureCollection', features: [] }, 'not a configuration'],
    [{ ...file, version: 2 }, 'newer release'],
    [{ ...file, beacons: [] }, 'not among its beacons'],
    [{ ...file, zones: [...file.zones, ...file.zones] }, 'same id'],
    [{ ...file, planFiles: [{ ...file.planFiles[0], base64: btoa('<svg/>') }] }, 'A plan must be'],
    [
      { ...file, segments: file.segments.map((each) => ({ ...each, segmentIds: [each.id] })) },
      'cannot contain itself',
    ],
  ];
  for (const [sent, cause] of cases)
    expect(await to.send('POST', '/configuration/import', sent)).toMatchObject({
      status: 400,
      body: { detail: expect.stringContaining(cause) },
    });
  expect([await to.all('/venues'), await to.all('/audit')]).toEqual([[], []]);
});
