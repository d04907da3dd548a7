import { describe, expect, test } from 'vitest';
import { decisionSentence } from '@/lib/engine/explain/decision-sentence';
import { parseTagExpression } from '@/lib/model/tag-expression';
import { circle } from '../../support/places';
import { DAY, HOUR, world } from './world';

const reaches = (audience, profile) =>
  world({ campaigns: [{ audience }] }, profile)
    .at(0)
    .outcomes()[0] === 'fired';

describe('tag expressions', () => {
  test.each([
    ['("member" and "student") or not "staff"', ['staff', 'member'], false],
    ['("member" and "student") or not "staff"', ['staff', 'member', 'student'], true],
    ['a OR b And c', ['a'], true],
    ['(a or b) and c', ['a'], false],
    ['not a and b', [], false],
    ['"and" and “gold member” and o\'clock', ['and', 'gold member', "o'clock"], true],
    ['  ', [], true],
  ])('%s with tags %j is %s', (tags, held, expected) => {
    expect(reaches({ tags }, { tags: held })).toBe(expected);
  });

  test.each([
    ['a and', 5, /Expected a tag/],
    ['a b', 2, /"and" or "or"/],
    ['a and (b or c', 6, /never closed/],
    ['a) or b', 1, /never opened/],
    ['a or "b', 5, /quote/],
    ['a && b', 2, /in words/],
    [`${'('.repeat(33)}a${')'.repeat(33)}`, 32, /32 levels/],
  ])('%s is refused at character %d', (text, position, reason) => {
    expect(parseTagExpression(text)).toEqual({ ok: false, position, reason: expect.stringMatching(reason) });
  });
});

test.each([
  ['age', 'at_least', 18, true],
  ['age', 'less', 9, false],
  ['age', 'equal', '30', false],
  ['city', 'contains', 'LON', true],
  ['vip', 'not_equal', true, true],
  ['joined', 'less', { date: '2026-01-02' }, true],
  ['missing', 'not_equal', 'x', false],
  ['constructor', 'not_equal', 'x', false],
  ['vip', 'is_set', undefined, true],
  ['vip', 'is_not_set', undefined, false],
  ['note', 'is_set', undefined, false],
  ['constructor', 'is_not_set', undefined, true],
])('the property %s %s %j is %s', (property, operator, value, expected) => {
  const properties = {
    age: 30,
    city: 'London',
    vip: false,
    note: '',
    joined: { date: '2026-01-01T00:00:00.000Z' },
  };
  expect(reaches({ properties: [{ property, operator, value }] }, { properties })).toBe(expected);
});

test('campaign history counts another campaign’s firings within a period', () => {
  const history = (operator: string, times: number) => ({
    trigger: { type: 'exit' },
    audience: { history: [{ campaignId: '1', operator, times, withinSeconds: HOUR }] },
  });
  const w = world({ campaigns: [{}, history('at_least', 2), history('at_most', 1)] })
    .visit(0)
    .visit(10)
    .visit(DAY);
  const outcomesOf = (id: string) =>
    w
      .verdicts()
      .filter(({ campaignId }) => campaignId === id)
      .map(({ outcome }) => outcome);
  expect(outcomesOf('2')).toEqual(['audience', 'fired', 'audience']);
  expect(outcomesOf('3')).toEqual(['fired', 'audience', 'fired']);
});

test('a nested segment gates a campaign on the visits that the device carries', () => {
  const w = world(
    {
      zones: [{ tags: ['shop'] }, { fences: [circle(1_000)] }],
      segments: [
        { filters: [{ filterType: 'VISITS', zoneTag: 'shop', minVisits: 2, withinSeconds: DAY }] },
        { segmentIds: ['1'], filters: [{ filterType: 'TAGS', tags: 'member' }] },
      ],
      campaigns: [{ zoneIds: ['2'], audience: { segmentId: '2' } }],
    },
    { tags: ['member'] },
  );
  w.visit(0)
    .at(5, 1_000)
    .visit(10)
    .at(15, 1_000)
    .at(20, 5_000)
    .at(DAY + 5, 1_000);
  expect(w.outcomes()).toEqual(['audience', 'fired', 'audience']);
});

describe('a device that is not in the audience is told by which filter, and what it had', () => {
  const profile = {
    tags: ['u', 'v', 'w', 'x', 'y', 'staff'],
    properties: { tier: 'silver', age: '30', visits: 0, note: `${'x'.repeat(99)}🎪` },
  };
  const tier = { property: 'tier', operator: 'equal', value: 'gold' };
  const having = (property: string, operator: string, value?: unknown) => ({
    properties: [
      { property: 'tier', operator: 'is_set' },
      { property, operator, value },
    ],
  });
  const segments = [
    {
      filters: [
        { filterType: 'TAGS', tags: 'u' },
        { filterType: 'VISITS', zoneTag: 'shop', minVisits: 8, withinSeconds: 7 * DAY },
      ],
    },
    {
      segmentType: 'ANY',
      filters: [
        { filterType: 'PROPERTY', ...tier },
        { filterType: 'OUT_NOW', zoneTag: 'shop' },
      ],
    },
    { segmentIds: ['2'] },
  ];
  const outside = 'the device is not in the campaign’s segment, because';

  test.each([
    [
      { tags: 'not staff' },
      'the device’s tags (“staff”, “u”, “v”, “w”, “x” and 1 more) do not match not staff',
    ],
    [{ properties: [tier] }, 'the device’s “tier” is “silver”, and must be “gold”'],
    [
      having('age', 'at_least', 18),
      'the device’s “age” is the text “30”, which cannot be compared with the number 18',
    ],
    [having('visits', 'is_not_set'), 'the device’s “visits” is 0, and must not be set'],
    [having('email', 'is_set'), 'the device has no “email”, which must be set'],
    [
      having('joined', 'less', { date: '2026-01-02' }),
      'the device has no “joined”, which must be before 2026-01-02',
    ],
    [having('note', 'contains', 'y'), `the device’s “note” is “${'x'.repeat(99)}…”, and must contain “y”`],
    [
      { history: [{ campaignId: '1', operator: 'at_least', times: 2, withinSeconds: HOUR }] },
      '“Offer” has fired for the device 0 times in the last hour, and must have at least 2 times',
    ],
    [
      { segmentId: '1' },
      `${outside} the device has made 1 visit to a zone tagged “shop” in the last 7 days, and must have made at least 8`,
    ],
    [
      { segmentId: '3' },
      `${outside} the device’s “tier” is “silver”, and must be “gold”; the device is in a zone tagged “shop”`,
    ],
  ])('%j', (audience, clause) => {
    const setUp = { zones: [{ tags: ['shop'] }], segments, campaigns: [{ name: 'Offer', audience }] };
    const [verdict] = world(setUp, profile).at(0).verdicts();
    expect(decisionSentence({ ...verdict, time: 0, timeZone: 'UTC' })).toBe(`Not sent: ${clause}.`);
  });
});
