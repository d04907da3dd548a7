import { expect, test } from 'vitest';
import { compileAlertRules } from '@/lib/server/outgoing/alerts/core/compile';
import { Scene } from '@/lib/server/outgoing/alerts/core/scene';
import { Watcher } from '@/lib/server/outgoing/alerts/core/watcher';
import { wordAlert } from '@/lib/server/outgoing/alerts/core/wording';
import { alertRule, when } from '../../../support/alert-rules';

const ZONES = [
  { id: '1', name: 'Stage', tags: [], capacity: 4, hasOccupancy: true, peoplePerDevice: 1 },
  { id: '2', name: 'Bar', tags: [], capacity: null, hasOccupancy: true, peoplePerDevice: 1 },
];

/** Plays a script of `SECOND: 'enter ZONE DEVICE'` one second at a time. */
function watch(rules, script: Record<number, string[]>, seconds = 200, zones = ZONES) {
  const scene = new Scene();
  scene.setZones(zones);
  const watcher = new Watcher(compileAlertRules(rules), scene);
  for (let time = 0; time <= seconds * 1_000; time += 1_000) {
    for (const [type, zoneId, deviceId, reason] of (script[time / 1_000] ?? []).map((line) =>
      line.split(' '),
    ))
      watcher.apply([{ type, zoneId, deviceId, time, reason }], time);
    watcher.tick(time);
  }
  return watcher;
}

/** `SECOND text` for each alert. */
function play(...script: Parameters<typeof watch>) {
  return watch(...script)
    .takeRaised()
    .map((firing) => `${firing.time / 1_000} ${wordAlert(firing).text}`);
}

const CROWDED = [when('zone_count', 'greaterThan', 1)];
const TWO_IN_STAGE = ['enter 1 a', 'enter 1 b'];

test('with no coalescence a rule fires once each time it becomes true, in plain words if it has no event', () => {
  const script = {
    1: TWO_IN_STAGE,
    2: ['enter 1 c'],
    5: ['exit 1 a', 'exit 1 b'],
    9: ['enter 1 a', 'exit 1 a'],
  };
  expect(play([{ conditions: { all: CROWDED } }], script)).toEqual(['1 2 in Stage', '9 2 in Stage']);
});

test('an alert repeats once per coalescence while its conditions hold, even if they lapse in between', () => {
  const rule = alertRule(CROWDED, { text: '{{occupancy_percent}}% {{other}}', coalescence: 60 });
  const script = {
    1: TWO_IN_STAGE,
    10: ['exit 1 a'],
    20: ['enter 1 a', 'enter 1 c'],
    130: ['exit 1 a', 'exit 1 b'],
  };
  expect(play([rule], script)).toEqual(['1 50% {{other}}', '61 75% {{other}}', '121 75% {{other}}']);
});

test('zones and rules with the same group share one allowance', () => {
  const script = { 1: TWO_IN_STAGE, 2: ['enter 2 a', 'enter 2 b'] };
  const grouped = (group: string) =>
    alertRule(CROWDED, { text: '{{zone_name}}', coalescence: 60, coalescence_group: group });
  expect(play([grouped('crowd'), grouped('crowd')], script, 70)).toEqual(['1 Stage', '61 Stage']);
  expect(play([grouped('crowd_{{zone_id}}')], script, 30)).toEqual(['1 Stage', '2 Bar']);
});

test('rules run for empty zones, and disabled rules do not run', () => {
  const empty = alertRule([when('zone_count', 'equal', 0)]);
  expect(play([empty, { ...empty, disabled: true }], {})).toEqual(['0 0 in Stage', '0 0 in Bar']);
});

test('time_in_zone fires on time for each visit, with no event to prompt it', () => {
  const rule = alertRule([when('time_in_zone', 'greaterThan', 30)], {
    text: '{{device_id}} {{time_in_zone}}',
  });
  const script = { 1: TWO_IN_STAGE, 20: ['exit 1 b'], 50: ['exit 1 a'], 60: ['enter 1 a'] };
  expect(play([rule], script)).toEqual(['32 a 31', '91 a 31']);
});

test('a rule about a device and its zone fires when the zone changes around the device', () => {
  const rule = alertRule([when('time_in_zone', 'greaterThanInclusive', 10), when('zone_count', 'equal', 1)]);
  const script = { 1: TWO_IN_STAGE, 50: ['exit 1 b'], 60: ['enter 1 b'], 65: ['exit 1 b'] };
  expect(play([rule], script)).toEqual(['50 a is in Stage', '65 a is in Stage']);
});

test('entries_last_minute falls as time passes', () => {
  const rule = alertRule([when('entries_last_minute', 'equal', 1)], { text: '{{entries_last_minute}}' });
  expect(play([rule], { 1: ['enter 1 a'], 30: ['cross 1 b'] })).toEqual(['1 1', '61 1']);
});

test('50,000 waiting devices are not judged again until one is due', () => {
  const scene = new Scene();
  scene.setZones(ZONES);
  for (let n = 0; n < 50_000; n++) scene.addVisit('1', `phone ${n}`, n === 0 ? -60_000 : 0);
  const [rule] = compileAlertRules([alertRule([when('time_in_zone', 'greaterThanInclusive', 600)])]);
  let judged = 0;
  const watcher = new Watcher([{ ...rule, test: (facts) => (judged++, rule.test(facts)) }], scene);
  expect(watcher.tick(0)).toBe(540_000);
  judged = 0;
  watcher.apply([{ type: 'enter', zoneId: '1', deviceId: 'late', time: 1_000 }], 1_000);
  watcher.tick(540_000);
  expect(judged).toBeLessThan(10);
  expect(watcher.takeRaised()).toMatchObject([{ facts: { device_id: 'phone 0' } }]);
});

/** Each incident as `START-END peak`, with why it ended. */
function incidentsOf(rules, script, seconds?: number, zones?) {
  return watch(rules, script, seconds, zones)
    .spells.takeChanges()
    .begun.map(({ time, spell: { endedAt, peakCount, endReason } }) =>
      `${time / 1_000}-${endedAt === null ? '' : endedAt / 1_000} ${peakCount} ${endReason ?? ''}`.trim(),
    );
}

test('rule 33: a spell is one incident, a return within 30 s is the same, and a later one is new despite coalescence', () => {
  const rules = [alertRule(CROWDED, { coalescence: 3_600 })];
  const script = {
    1: TWO_IN_STAGE,
    5: ['exit 1 a'],
    35: ['enter 1 a', 'enter 1 c'],
    40: ['exit 1 a', 'exit 1 c'],
    71: ['enter 1 a'],
    90: ['exit 1 a timeout'],
    150: ['enter 1 a'],
  };
  expect(incidentsOf(rules, script)).toEqual(['1-40 3', '71-90 2 timeout', '150- 2']);
  expect(play(rules, script)).toEqual(['1 2 in Stage']);
});

test('a device’s incident ends when it leaves', () => {
  const rules = [alertRule([when('time_in_zone', 'greaterThan', 9)], { coalescence: 5 })];
  expect(incidentsOf(rules, { 0: TWO_IN_STAGE, 20: ['exit 1 b'] })).toEqual(['10- 2', '10-20 2']);
});

test('rule 35: a venue counts a device once, and is one incident unless the rule speaks of zones', () => {
  const zones = ZONES.map((zone) => ({
    ...zone,
    venue: { id: '9', name: 'Arena' },
    floor: { level: +zone.id },
  }));
  const script = { 1: ['enter 2 a', 'enter 1 a'], 2: ['enter 2 b'], 3: ['exit 1 a'], 4: ['exit 2 a'] };
  const full = [when('venue_count', 'greaterThan', 1)];
  expect(play([{ conditions: { all: full } }], script, 9, zones)).toEqual(['2 2 in Arena']);
  expect(incidentsOf([alertRule(full)], script, 9, zones)).toEqual(['2-4 2']);
  const byZone = alertRule(full, { text: '{{zone_name}} {{floor_count}}' });
  expect(play([byZone], script, 9, zones).sort()).toEqual(['2 Bar 2', '2 Stage 1']);
});
