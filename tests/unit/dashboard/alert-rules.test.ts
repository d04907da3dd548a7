import { describe, expect, test } from 'vitest';
import { checkRules } from '@/components/alerts/check-rules';
import { shapeOf, valuesOf, withValues } from '@/components/alerts/form/rule-values';
import { ruleSentence } from '@/components/alerts/rule-sentence';
import { ruleAt, rulesText, withRule, withoutRule } from '@/components/alerts/rules-text';
import { KIND_NAMES, jsonStarters, readyRule } from '@/components/alerts/starters';
import { alertRule, when } from '../../support/alert-rules';

const zone = { capacity: null, hasOccupancy: true, venueId: null, floor: null };
const AROUND = {
  zones: [
    { ...zone, id: '1', name: 'Hall', capacity: 100, venueId: '7', floor: 0 },
    { ...zone, id: '2', name: 'Yard' },
    { ...zone, id: '3', name: 'Gate', hasOccupancy: false },
  ],
  venues: [{ id: '7', name: 'Arena' }],
  zoneTags: ['food'],
  beaconNames: ['Door'],
  presenceTimeoutSeconds: 1_800,
  sendsMail: true,
};
const warningsOf = (rules: object[], around = {}) =>
  checkRules(rulesText(rules), { ...AROUND, ...around }).problems.map(
    ({ severity, message }) => `${severity}: ${message}`,
  );
const over = when('zone_count', 'greaterThan', 5);
const all = (...conditions: object[]) => alertRule(conditions);
const withParams = (params: object) => alertRule([over], params);

describe('warnings', () => {
  test.each([
    ['Write 50', all(when('occupancy_percent', 'greaterThan', '50%'))],
    ['compare occupancy_percent with 50', all(when('zone_count', 'equal', '50%'))],
    ['the seconds alone', all(when('time_in_zone', 'greaterThan', '10 min'))],
    ['0.9% of capacity', all(when('occupancy_percent', 'greaterThan', 0.9))],
    ['leave the quotes out', all(when('zone_count', 'equal', '5'))],
    ['use "in"', all(when('zone_name', 'equal', ['Hall', 'Yard']))],
    ['different kinds', all(when('zone_count', 'greaterThan', { fact: 'zone_name' }))],
    ['Did you mean “coalescence”', withParams({ coalesence: 60 })],
    ['Did you mean “notify_emails”', withParams({ notify_email: ['a@example.com'] })],
    ['Did you mean “title”', withParams({ titel: 'Full' })],
    ['Did you mean “error”', withParams({ style: 'eror' })],
    ['Did you mean “zone_name”', withParams({ text: '{{zoneName}}' })],
    ['Did you mean “disabled”', { ...all(over), disable: true }],
    ['Did you mean “event”', { conditions: { all: [over] }, events: {} }],
    ['Did you mean “params”', { conditions: { all: [over] }, event: { type: 'message', param: {} } }],
    ['Did you mean “value”', all({ not: { ...over, values: 1 } })],
    ['Put it in the “params”', { ...all(over), coalescence: 60 }],
    ['beside “conditions”', withParams({ disabled: true })],
    ['Nothing is posted', withParams({ callback_url: 'https://example.com/' })],
    ['never hold together', all(over, when('zone_count', 'lessThan', 6))],
    [
      'never hold together',
      all(when('zone_name', 'equal', 'Hall'), { all: [when('zone_name', 'in', ['Yard'])] }),
    ],
    [
      'never hold together',
      all(when('zone_tags', 'contains', 'food'), when('zone_tags', 'doesNotContain', 'food')),
    ],
    ['never holds', all(when('zone_count', 'lessThan', 0))],
    ['An empty zone has no', all(when('zone_count', 'lessThan', 1), when('time_in_zone', 'greaterThan', 5))],
    ['holds for every zone', { conditions: { any: [] } }],
    [
      '“Yard” has no capacity',
      all(when('zone_id', 'equal', '2'), when('occupancy_percent', 'greaterThan', 90)),
    ],
    ['“Gate” is a Geoline', all(when('zone_name', 'equal', 'Gate'), over)],
    ['Did you mean “Arena”', all(when('venue_name', 'equal', 'Areena'))],
    ['the level “3”', all(when('floor', 'in', [0, 3]))],
    ['No zone has the tag', all(when('zone_tags', 'contains', 'drink'))],
    ['No beacon has the name', all(when('beacon_name', 'equal', 'Roof'))],
    ['after 30 minutes, the presence timeout', all(when('seconds_since_last_report', 'greaterThan', 1_800))],
    ['Write a list of addresses', withParams({ notify_emails: 'a@example.com' })],
    ['nothing without "escalate_emails"', withParams({ escalate_after: 60 })],
    [
      'an e-mail of its own',
      alertRule([when('time_in_zone', 'greaterThan', 5)], { notify_emails: ['a@example.com'] }),
    ],
  ])('one says %s', (words, rule) => {
    expect(warningsOf([rule])).toEqual([expect.stringContaining(words)]);
    expect(warningsOf([rule])[0]).toMatch(/^warning/);
  });

  test('they tell of what the server or the app lacks', () => {
    const rules = [withParams({ notify_emails: ['a@example.com'] }), readyRule('seconds_since_beacon_heard')];
    expect(warningsOf(rules, { sendsMail: false, beaconNames: [] })).toEqual([
      expect.stringContaining('SMTP_URL'),
      expect.stringContaining('no beacons'),
    ]);
  });

  test('ready rules, extra params and narrow but possible conditions get none', () => {
    const rules = [
      ...KIND_NAMES.map((name) => readyRule(name)),
      readyRule('time_in_zone', [readyRule('time_in_zone')]),
      ...jsonStarters('Hall'),
      { ...withParams({ message: 'x', type: 'x', token: 'x', title: 'x', titles: 'x' }), priority: 2 },
      withParams({ notify_emails: ['(hidden)'] }),
      all(when('zone_count', 'greaterThan', '5'), when('zone_count', 'lessThanInclusive', 6)),
      all(when('occupancy_percent', 'greaterThan', 5), when('occupancy_percent', 'lessThan', 6)),
      all(when('floor', 'lessThan', 0), when('zone_name', 'notIn', ['Yard'])),
      all({ any: [over, when('zone_count', 'lessThan', 2)] }, { not: when('zone_count', 'equal', 9) }),
    ];
    expect(warningsOf(rules)).toEqual([]);
  });
});

describe('the form', () => {
  const edited = (rule, changes: object) =>
    JSON.parse(JSON.stringify(withValues(rule, { ...valuesOf(rule), ...changes }, [])));
  const foreign = {
    priority: 3,
    conditions: { all: [{ ...over, name: 'limit' }, when('zone_name', 'in', ['Hall'])] },
    event: {
      type: 'post_to_callback_url',
      params: {
        callback_url: 'https://example.com/',
        style: 'odd',
        notify_emails: 7,
        coalescence: 0,
        gate: 'B',
      },
    },
  };

  test('writes only what was changed', () => {
    const custom = { conditions: { any: [over, when('floor', 'equal', 0)] } };
    for (const rule of [foreign, custom]) expect(JSON.stringify(edited(rule, {}))).toBe(JSON.stringify(rule));
    expect(shapeOf(custom)).toBeUndefined();
    expect(edited(custom, { first: ['a@example.com'] })).toEqual({
      ...custom,
      event: { type: 'message', params: { notify_emails: ['a@example.com'] } },
    });
    expect(edited(foreign, { limit: 9, zones: ['Yard'] })).toEqual({
      ...foreign,
      conditions: { all: [{ ...over, value: 9, name: 'limit' }, when('zone_name', 'equal', 'Yard')] },
    });
  });

  test.each(KIND_NAMES)('reads back what it wrote of %s', (kind) => {
    const zones = kind === 'seconds_since_any_report' ? [] : ['1', '2'];
    const changes = {
      kind,
      zones,
      name: 'Mine',
      limit: 7,
      isOn: false,
      second: ['b@example.com'],
      secondAfterSeconds: 90,
    };
    const rule = edited(readyRule('time_in_zone'), changes);
    expect(valuesOf(rule)).toMatchObject(changes);
    expect(rule.event.params.title).toBe('Mine');
    expect('coalescence_group' in rule.event.params).toBe(kind === 'time_in_zone');
    expect(edited(rule, { zones: [] }).conditions.all).toHaveLength(1);
  });

  test('leaves the rest of the text as it was typed', () => {
    const [first, last] = ['{"conditions":{"all":[]},"n":1.50}', '{ "conditions" : {"any":[]} }'];
    const text = `{"note":"x","rules":[${first}, ${JSON.stringify(foreign)} ,${last}]}`;
    const changed = withRule(text, readyRule('zone_count'), 1);
    expect(ruleAt(changed, 1).name).toBe('Too many devices');
    expect(withoutRule(changed, 1)).toBe(`{"note":"x","rules":[${first}, ${last}]}`);
    expect(withoutRule(withRule(text, foreign), 3)).toBe(text);
    expect(withRule(rulesText([]), foreign)).toBe(rulesText([foreign]));
    expect(withoutRule(rulesText([foreign]), 0)).toBe(rulesText([]));
  });
});

test('a rule’s sentence names its zones and whom it tells', () => {
  const params = {
    title: 'Silent',
    notify_emails: ['a@example.com'],
    escalate_emails: ['(hidden)', '(hidden)'],
  };
  const rule = alertRule(
    [when('zone_id', 'equal', '1'), when('seconds_since_last_report', 'greaterThan', 90)],
    params,
  );
  expect(ruleSentence(rule, new Map([['1', 'Hall']]))).toBe(
    'When the zone is “Hall” and the time since a device inside was heard is over 1 minute 30 seconds, show “Silent” once. ' +
      'E-mail a@example.com as it begins. If nobody acknowledges within 5 minutes, e-mail 2 addresses.',
  );
});
