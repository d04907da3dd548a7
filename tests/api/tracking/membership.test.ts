import fc from 'fast-check';
import { expect, test } from 'vitest';
import { failedFilters } from '@/lib/engine/campaigns/segments';
import { planRecall } from '@/lib/engine/recall';
import { campaignInputSchema } from '@/lib/model/campaign';
import { COMPARISONS, PRESENCE_TESTS } from '@/lib/model/property-operators';
import { segmentInputSchema } from '@/lib/model/segment';
import { answerFromRollups } from '@/lib/server/reports/segments/from-rollups';
import { memberSql } from '@/lib/server/tracking/membership/member-sql';
import { gatherHistory } from '@/lib/server/tracking/storage/history';
import { loadDevices } from '@/lib/server/tracking/storage/load-devices';
import { campaignFor, circle, position } from '../../support/places';
import { useServer } from '../support/server';

const server = useServer();
const MINUTE = 60_000;
const END = 24;
const START = Math.floor(Date.now() / MINUTE) * MINUTE - 60 * MINUTE;
const at = (minute: number) => START + minute * MINUTE;
const ZONE_TAGS = [['shop'], ['shop'], ['bar']];

// The model knows nothing of visits or SQL: a device is a list of the zone that it is in at each minute, or -1.
const VALUES = ['Émile', 'emil', '', 3, 4.5, true, false, { date: '2026-01-02T00:00:00.000Z' }];
const value = fc.constantFrom(...VALUES, 'ÉM', { date: '2026-03-01T00:00:00.000Z' });
const people = fc
  .sample(
    fc.record({
      stays: fc.array(fc.tuple(fc.integer({ min: -1, max: 2 }), fc.integer({ min: 1, max: 6 })), {
        minLength: END,
      }),
      tags: fc.subarray(['a', 'b']),
      properties: fc.dictionary(fc.constantFrom('x', 'y'), fc.constantFrom(...VALUES)),
    }),
    { numRuns: 30, seed: 1 },
  )
  .map(({ stays, ...profile }, index) => ({
    id: `d${index}`,
    ...profile,
    where: stays.flatMap(([zone, minutes]) => Array(minutes).fill(zone)).slice(0, index === 0 ? 0 : END + 1),
  }));

const TAG_TESTS = {
  a: (tags) => tags.includes('a'),
  'a and not b': (tags) => tags.includes('a') && !tags.includes('b'),
  'not ("a" OR "b")': (tags) => tags.length === 0,
};
const minute = fc.integer({ min: 0, max: END + 2 });
const some = <Value>(arbitrary: fc.Arbitrary<Value>) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const filter = fc.record({
  type: fc.constantFrom(
    ...'IN_NOW OUT_NOW IN_AT OUT_AT IN_BETWEEN OUT_BETWEEN ENTERED_BETWEEN EXITED_BETWEEN'.split(' '),
    ...'ENTERED EXITED VISITS TAGS PROPERTY PROPERTY CAMPAIGN'.split(' '),
  ),
  zone: fc.constantFrom(0, 1, 2, 'shop', 'unused'),
  span: fc.tuple(minute, minute).map((ends) => ends.sort((a, b) => a - b)),
  within: some(fc.integer({ min: 1, max: END })),
  dwell: fc.nat(4),
  least: fc.nat(3),
  most: some(fc.nat(3)),
  tags: fc.constantFrom(...Object.keys(TAG_TESTS)),
  operator: fc.constantFrom(...COMPARISONS, ...PRESENCE_TESTS),
  value,
});
const segments = fc.array(
  fc.record({ isAll: fc.boolean(), filters: fc.array(filter, { maxLength: 3 }), nests: fc.subarray([0, 1]) }),
  { minLength: 1, maxLength: 3 },
);

function propertyHolds(held, { operator, value }) {
  const isBlank = [undefined, ''].includes(held);
  if (operator.endsWith('_set')) return operator === 'is_set' ? !isBlank : isBlank;
  if (typeof held !== typeof value) return false;
  if (operator === 'contains') return typeof held === 'string' && new RegExp(value, 'i').test(held);
  const [a, b] = [held.date ?? held, value.date ?? value];
  return {
    equal: a === b,
    not_equal: a !== b,
    less: a < b,
    at_most: a <= b,
    greater: a > b,
    at_least: a >= b,
  }[operator];
}

function filterHolds(f, { where, tags, properties }) {
  const zones = [0, 1, 2].filter((zone) => zone === f.zone || ZONE_TAGS[zone].includes(f.zone));
  const [from, to] = f.within ? [END - f.within, END] : f.span;
  const minutes = [...where.keys()].filter((m) => m >= from && m <= to);
  const isIn = (m) => zones.includes(where[m]);
  const enters = (m) => isIn(m) && where[m - 1] !== where[m];
  const exits = (m) => isIn(m - 1) && where[m - 1] !== where[m];
  const stays = (m, limit) =>
    m + f.dwell <= limit && where.slice(m, m + f.dwell).every((zone) => zone === where[m]);
  const visits = minutes.filter((m) => enters(m) && stays(m, END)).length;
  const sent = where.filter(
    (zone, m) => zone === 0 && where[m - 1] !== 0 && m > END - (f.within ?? Infinity),
  ).length;
  return {
    IN_NOW: isIn(END),
    OUT_NOW: !isIn(END),
    IN_AT: isIn(f.span[0]),
    OUT_AT: !isIn(f.span[0]),
    IN_BETWEEN: minutes.some((m) => isIn(m) && stays(m, Math.min(to, END))),
    OUT_BETWEEN: !minutes.some(isIn),
    ENTERED_BETWEEN: minutes.some(enters),
    EXITED_BETWEEN: minutes.some(exits),
    ENTERED: enters(END),
    EXITED: exits(END),
    VISITS: visits >= f.least && visits <= (f.most ?? Infinity),
    TAGS: TAG_TESTS[f.tags](tags),
    PROPERTY: propertyHolds(properties.x, f),
    CAMPAIGN: f.most === undefined ? sent >= f.least : sent <= f.most,
  }[f.type];
}

function modelHolds(all, index, person) {
  const { isAll, filters, nests } = all[index];
  const answers = [
    ...filters.map((f) => filterHolds(f, person)),
    ...nests.filter((inner) => inner < index).map((inner) => modelHolds(all, inner, person)),
  ];
  return isAll ? !answers.includes(false) : answers.includes(true);
}

function toFilter(f, zoneIds: string[], campaignId: string) {
  const shared = { filterType: f.type, withinSeconds: f.within && f.within * 60 };
  if (f.type === 'TAGS') return { ...shared, tags: f.tags };
  if (f.type === 'PROPERTY') return { ...shared, property: 'x', operator: f.operator, value: f.value };
  if (f.type === 'CAMPAIGN') {
    return {
      ...shared,
      campaignId,
      operator: f.most === undefined ? 'at_least' : 'at_most',
      times: f.most ?? f.least,
    };
  }
  return {
    ...shared,
    ...(typeof f.zone === 'number' ? { regionId: zoneIds[f.zone] } : { zoneTag: f.zone }),
    ...{ atTime: at(f.span[0]), from: at(f.span[0]), to: at(f.span[1]) },
    ...{ minDwell: String(f.dwell * MINUTE), minVisits: f.least, maxVisits: f.most },
  };
}

test('the SQL, the rollups, the engine and a minute-by-minute model agree on who is in any segment', async () => {
  const app = await server.createApp({ presenceTimeoutSeconds: 86_400 });
  const zoneIds = [];
  for (const [index, tags] of ZONE_TAGS.entries()) {
    zoneIds.push(
      (await app.post('/zones', { name: `Zone ${index}`, tags, fences: [circle(index * 1_000)] })).id,
    );
  }
  const campaign = await app.post('/campaigns', campaignFor([zoneIds[0]]));
  for (const { id, tags, properties } of people) await app.patch(`/devices/${id}`, { tags, properties });
  const positions = people.flatMap(({ id, where }) =>
    where.map((zone, m) => position(id, zone * 1_000, at(m))),
  );
  await app.post('/positions', { positions });

  const { db, ruleSets } = server.parts;
  const ruleSet = await ruleSets.current(app.id);
  const ids = people.map(({ id }) => id);
  const devices = await loadDevices(db, app.id, ids);
  const now = at(END);
  let [mixed, remembered] = [0, 0];

  const property = fc.asyncProperty(segments, fc.boolean(), async (all, isLimited) => {
    const rules = { ...ruleSet.rules, segments: new Map() };
    for (const [index, { isAll, filters, nests }] of all.entries()) {
      const fields = segmentInputSchema.parse({
        name: 'Segment',
        segmentType: isAll ? 'ALL' : 'ANY',
        filters: filters.map((f) => toFilter(f, zoneIds, campaign.id)),
        segmentIds: nests.filter((inner) => inner < index).map((inner) => inner + 1),
      });
      rules.segments.set(`${index + 1}`, fields);
    }
    const segmentId = `${all.length}`;
    const gated = { id: '1', ...campaignInputSchema.parse({ name: 'Gated', audience: { segmentId } }) };
    const recall = planRecall([gated], new Map(), rules.segments, [...rules.zones.values()]);
    const histories = await gatherHistory(db, app.id, recall, ids, { now });
    for (const { memory, profile } of devices) memory.history = histories.get(profile.deviceId);

    const expected = people.filter((person) => modelHolds(all, all.length - 1, person)).map(({ id }) => id);
    expect(ids.filter((_, index) => !failedFilters(rules, segmentId, devices[index], now))).toEqual(expected);

    const deviceIds = isLimited ? ids.slice(0, 20) : undefined;
    const { text, values } = memberSql({ ...ruleSet, rules }, rules.segments.get(segmentId), {
      now,
      deviceIds,
    });
    const found = (await server.sql(text, values)).map((row) => row.device_id);
    expect(found.sort()).toEqual(expected.filter((id) => (deviceIds ?? ids).includes(id)).sort());

    const scope = [{ ...ruleSet, rules }, rules.segments.get(segmentId)];
    const known = await answerFromRollups(db, server.parts.rollups, ...scope, now);
    if (known.size > 0) {
      const quick = memberSql(...scope, { now, known });
      const members = (await server.sql(quick.text, quick.values)).map((row) => row.device_id);
      expect(members.sort()).toEqual(expected.toSorted());
      remembered++;
    }
    if (expected.length > 0 && expected.length < ids.length) mixed++;
  });
  await fc.assert(property, { numRuns: 500, seed: 4 });
  expect(mixed).toBeGreaterThan(100);
  expect(remembered).toBeGreaterThan(50);
});
