import { expect, test } from 'vitest';
import { memberSql } from '@/lib/server/tracking/membership/member-sql';
import { campaignFor, circle, position } from '../../support/places';
import { useServer } from '../support/server';

const server = useServer();

async function shop() {
  const app = await server.createApp();
  const zone = await app.post('/zones', { name: 'Shop', fences: [circle()] });
  const refusal = async (method: string, path: string, body?: unknown) => {
    const reply = await app.send(method, path, body);
    return `${reply.status} ${reply.body.detail}`;
  };
  return { app, zone, refusal, inNow: { filterType: 'IN_NOW', regionId: zone.id } };
}

test('a pasted definition keeps its meaning, and its id is ignored', async () => {
  const { app, zone } = await shop();
  const now = Date.now();
  const positions = [position('long', 0, now - 90_000), position('short', 0, now - 40_000)];
  await app.post('/positions', { positions });
  const span = { from: String(now - 600_000), to: String(now - 30_000), minDwell: '30000' };
  const segment = await app.post('/segments', {
    id: 'from-elsewhere',
    name: 'Lingered',
    segmentType: 'ANY',
    filters: [{ id: 'f1', filterType: 'IN_BETWEEN', regionId: Number(zone.id), atTime: null, ...span }],
    segmentIds: [],
    orderedIds: ['f1'],
    hidden: false,
  });
  expect(segment.id).toMatch(/^\d+$/);
  expect(await app.all(`/segments/${segment.id}/devices`)).toMatchObject([{ deviceId: 'long' }]);
  expect(await app.get(`/segments/${segment.id}/count`)).toEqual({ count: 1, total: 2 });
});

test('a definition that names what the app lacks, or only says where devices are not, is refused', async () => {
  const { app, zone, refusal, inNow } = await shop();
  const other = await shop();
  const out = { filterType: 'OUT_NOW', regionId: zone.id };
  const sent = { filterType: 'CAMPAIGN', campaignId: '999', operator: 'at_least', times: 1 };
  for (const path of ['/segments', '/segments/count']) {
    const refused = (fields: object) => refusal('POST', path, { name: 'Bad', ...fields });
    expect(await refused({ filters: [inNow, other.inNow] })).toMatch(/^400 filters.1.regionId: .* no zone/);
    expect(await refused({ filters: [sent] })).toMatch(/^400 filters.0.campaignId: .* no campaign/);
    expect(await refused({ segmentIds: ['999'] })).toMatch(/^400 segmentIds.0: .* no segment/);
    expect(await refused({ filters: [out] })).toMatch(/^400 filters.0.filterType: .* beside it/);
    expect(await refused({ filters: [{ filterType: 'TAGS', tags: 'a and (b' }] })).toMatch(/at character 7$/);
  }
  expect(await app.post('/segments/count', { filters: [out, inNow] })).toEqual({ count: 0, total: 0 });
});

test('a cycle is refused by name, and so is a 33rd level, whether added above or below', async () => {
  const { app, refusal } = await shop();
  await app.patch('/devices/a', {});
  const chain = [];
  for (let level = 1; level <= 32; level++) {
    chain.push((await app.post('/segments', { name: `L${level}`, segmentIds: chain.slice(-2) })).id);
  }
  expect((await app.get(`/segments/${chain[31]}/count`)).count).toBe(1);
  expect(await refusal('PATCH', `/segments/${chain[0]}`, { segmentIds: [chain[1]] })).toContain(
    '“L1” contains “L2” contains “L1”',
  );
  expect(await refusal('POST', '/segments', { name: 'Top', segmentIds: [chain[31]] })).toContain(
    'at most 32',
  );
  const leaf = await app.post('/segments', { name: 'Leaf' });
  expect(await refusal('PATCH', `/segments/${chain[0]}`, { segmentIds: [leaf.id] })).toContain('at most 32');
});

test('a segment gates a campaign, and says so before it can be deleted', async () => {
  const { app, zone, refusal } = await shop();
  const filters = [{ filterType: 'VISITS', regionId: zone.id, minVisits: 2, withinSeconds: 3_600 }];
  const segment = await app.post('/segments', { name: 'Regulars', filters });
  const campaign = await app.post(
    '/campaigns',
    campaignFor([zone.id], { audience: { segmentId: segment.id } }),
  );
  const now = Date.now();
  await app.post('/positions', { positions: [0, 500, 0].map((east, n) => position('a', east, now + n)) });
  expect((await app.all('/decisions')).map(({ sentence }) => sentence)).toEqual([
    'Fired.',
    'Not sent: the device is not in the segment “Regulars”, because the device has made 1 visit to “Shop” in the last hour, and must have made at least 2.',
  ]);
  expect(await app.all(`/segments/${segment.id}/uses`)).toEqual([
    { kind: 'campaign', id: campaign.id, name: 'Welcome' },
  ]);
  expect(await refusal('DELETE', `/segments/${segment.id}`)).toMatch(/^409 .*“Welcome”/);
  expect(await refusal('DELETE', `/zones/${zone.id}`)).toMatch(/^409 .*“Regulars”/);
});

test('members come in pages and as CSV in which no cell runs as a formula', async () => {
  const { app, inNow } = await shop();
  await app.patch('/devices/b', { alias: '=1+1', tags: ['x', 'y'], properties: { age: 30 } });
  await app.post('/positions', {
    positions: [position('a'), position('b'), position('c'), position('far', 900)],
  });
  const { id } = await app.post('/segments', { name: 'Here', filters: [inNow] });
  const first = await app.get(`/segments/${id}/devices?limit=2`);
  const second = await app.get(`/segments/${id}/devices?limit=2&cursor=${first.nextCursor}`);
  expect([...first.items, ...second.items].map(({ deviceId }) => deviceId)).toEqual(['a', 'b', 'c']);
  const lines = (await app.get(`/segments/${id}/export`)).trim().split('\r\n');
  expect(lines).toHaveLength(4);
  expect(lines[0]).toBe('deviceId,alias,kind,model,tags,lastSeenAt,age');
  expect(lines[2]).toMatch(/^b,"'=1\+1",phone,,"x, y",\S+Z,30$/);
});

test('for callbacks, ENTERED holds for the devices whose entries are in a range of event ids', async () => {
  const { app, zone } = await shop();
  for (const id of ['a', 'b', 'c']) await app.post('/positions', { positions: [position(id)] });
  const segment = await app.post('/segments', {
    name: 'In',
    filters: [{ filterType: 'ENTERED', regionId: zone.id }],
  });
  const ruleSet = await server.parts.ruleSets.current(app.id);
  const { text, values } = memberSql(ruleSet, segment, { now: Date.now(), eventIds: [2, 2] });
  expect(await server.sql(text, values)).toEqual([{ device_id: 'b' }]);
});

test('inline groups are saved as hidden segments, which follow their segment’s edits and deletion', async () => {
  const { app, refusal, inNow } = await shop();
  await app.patch('/devices/vip', { tags: ['vip'] });
  await app.post('/positions', { positions: [position('here'), position('far', 900)] });
  const group = { segmentType: 'ANY', filters: [inNow, { filterType: 'TAGS', tags: 'vip' }] };
  expect((await app.post('/segments/count', { groups: [group] })).count).toBe(2);
  const { id, segmentIds } = await app.post('/segments', {
    name: 'Either',
    groups: [group, { groups: [{}] }],
  });
  const copy = await app.post('/segments', { name: 'Copy', groups: [{ ...group, id: segmentIds[0] }] });
  expect(copy.segmentIds).not.toContain(segmentIds[0]);

  const edited = await app.patch(`/segments/${id}`, { groups: [{ id: segmentIds[0], filters: [inNow] }] });
  expect(edited.segmentIds).toEqual([segmentIds[0]]);
  expect((await app.get(`/segments/${id}/count`)).count).toBe(1);
  const bad = { groups: [{ filters: [{ ...inNow, regionId: '999' }] }] };
  expect(await refusal('PATCH', `/segments/${id}`, bad)).toMatch(/^400 groups.0.filters.0.regionId/);
  await app.delete(`/segments/${id}?withGroups=true`);
  expect((await app.all('/segments')).map((segment) => segment.id)).toEqual([...copy.segmentIds, copy.id]);
});
