import { expect, test } from 'vitest';
import { fieldName } from '@/components/audit/names';
import { nearChanges, valueLines } from '@/components/audit/value-lines';

const nameOf = (field, id) => (field === 'zoneIds' ? { 1: 'Stage', 2: 'Bar' }[id] : undefined);

test.each([
  ['retriggerSeconds', 36_000, ['10 hours']],
  ['zoneIds', ['1', '2'], ['Stage, Bar']],
  ['appIds', null, ['All apps']],
  [
    'trigger',
    { type: 'cross', direction: 'left_to_right' },
    ['Type: on crossing', 'Direction: left to right'],
  ],
  ['enabled', false, ['No']],
  ['audience', { tags: null, history: [] }, []],
  ['limits', { maxEvents: 0, cooldownSeconds: 90 }, ['Max events: 0', 'Cooldown: 1 minute 30 seconds']],
  [
    'fences',
    [
      {
        type: 'geoline',
        points: [
          [0, 50],
          [2, 52],
        ],
      },
    ],
    ['• Type: geoline', '   Points: 2 points around 51, 1'],
  ],
  ['payload', { center: ['left', 'right'], points: [['a']] }, ['Centre: left, right', 'Points: • a']],
])('the audit trail words %s for people', (field, value, lines) => {
  expect(valueLines(field, value, nameOf)).toEqual(lines);
});

test('a field is named without its unit, whatever a user has called it', () => {
  expect(['presenceTimeoutSeconds', 'zoneIds', 'constructor'].map(fieldName)).toEqual([
    'Presence timeout',
    'Zones',
    'Constructor',
  ]);
});

test('a long value is folded to what changed and the lines around', () => {
  const before = Array.from({ length: 300 }, (_, index) => `${index}`);
  const after = before.with(250, 'new');
  expect(nearChanges(after, before).join(' ')).toBe('0 … 247 248 249 new 251 252 253 254 …');
  expect(nearChanges(before, before)).toEqual(before);
});
