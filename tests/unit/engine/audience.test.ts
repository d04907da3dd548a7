import { describe, expect, test } from 'vitest';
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
])('the property %s %s %j is %s', (property, operator, value, expected) => {
  const properties = { age: 30, city: 'London', vip: false, joined: { date: '2026-01-01T00:00:00.000Z' } };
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
