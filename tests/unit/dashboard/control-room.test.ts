import { expect, test } from 'vitest';
import {
  NOTHING,
  hasNewIncident,
  shownAt,
  withAlerts,
  withDismissed,
  withIncidents,
} from '@/components/incidents/follow';
import { isNearBubble, placeBubbles } from '@/components/live/place-bubbles';
import { amountOf, readingOf } from '@/components/live/reading';
import { trustIn } from '@/components/live/trust';

const zone = (id: string, more = {}) =>
  ({ id, venueId: '1', capacity: 10, peoplePerDevice: 1, hasOccupancy: true, ...more }) as never;

/** For each zone, its devices and then the rest of its signal. */
function figures(
  zones: Record<string, unknown[]>,
  heard: object | null = { at: 9, isStale: false },
  status = 'live',
) {
  const rows = Object.entries(zones);
  return {
    status,
    heard,
    tallies: new Map(rows.map(([id, [devices]]) => [id, [id, devices]])),
    signals: new Map(rows.map(([id, [, ...signal]]) => [id, [id, ...signal]])),
  } as never;
}

const DEAD = { at: 5, isStale: true };
const [HEARD, SILENT, LEFT] = [
  [3, 9, false],
  [3, 5, true],
  [0, 4, false],
];
const TIMED_OUT = [0, 5, false, null, true];
const COUNTED = [0, null, false, [40, 9, false]];

test.each([
  ['before the first numbers', figures({}, null, 'connecting'), 'connecting'],
  ['with the server lost', figures({ a: HEARD }, undefined, 'lost'), 'lost'],
  ['before any device', figures({}, { at: null, isStale: false }), 'waiting'],
  ['with devices heard', figures({ a: HEARD, b: LEFT }), 'fresh'],
  ['with one zone silent', figures({ a: HEARD, b: SILENT }), 'partly'],
  ['with one zone timed out', figures({ a: HEARD, b: TIMED_OUT }), 'partly'],
  [
    'with one timed out before the last device left another',
    figures({ a: [0, 9, false], b: TIMED_OUT }),
    'partly',
  ],
  ['with a dead feed', figures({ a: SILENT, b: LEFT }, DEAD), 'silent'],
  ['with a dead feed, after the timeout', figures({ a: TIMED_OUT, b: LEFT }, DEAD), 'silent'],
  ['with only another venue heard', figures({ a: SILENT, b: LEFT }), 'silent'],
  ['with only another venue heard, after the timeout', figures({ a: TIMED_OUT, b: LEFT }), 'silent'],
  ['with counters and no devices', figures({ a: COUNTED, b: COUNTED }, DEAD), 'fresh'],
  ['with a silent counter', figures({ a: HEARD, b: [0, null, false, [40, 1, true]] }), 'partly'],
])('the status %s', (_, known, state) => {
  expect(trustIn(known, [zone('a'), zone('b')]).state).toBe(state);
});

test('a figure is unknown until it has come, and says what it counts', () => {
  expect(readingOf(figures({}, null, 'connecting'), zone('a'))).toBeNull();
  const known = figures({ a: HEARD, b: COUNTED });
  const zones = [zone('a'), zone('a', { peoplePerDevice: 2.5 }), zone('b', { peoplePerDevice: 2.5 })];
  expect(zones.map((one) => amountOf(readingOf(known, one)))).toEqual([
    '3 devices',
    '≈8 people',
    '40 people',
  ]);
});

test('the fullest bubbles keep their names, and one on another floor steps aside', () => {
  const lengths = { figure: 2, percent: 3, caption: 10 };
  const placed = placeBubbles(
    [
      { id: 'hall', x: 0, y: 0, lengths, caption: 'wanted' },
      { id: 'under its name', x: 0, y: 30, lengths, caption: 'spare' },
      { id: 'basement', x: 0, y: 0, lengths, caption: 'needed' },
    ],
    1,
  );
  expect(placed).toMatchObject([
    { id: 'hall', step: 0, hasName: true },
    { id: 'basement', step: 48, hasName: true },
  ]);
  // An arrow keeps clear of a bubble that has stepped aside, and of its name.
  expect([-30, -20, 85, 95].map((y) => isNearBubble(placed, 0, y, 11))).toEqual([false, true, true, false]);
});

const incident = (id: string, more = {}) => ({
  id,
  style: 'warning',
  text: 'first',
  deviceId: null,
  acknowledgedAt: null,
  ...more,
});
const open = (...items: object[]) => ({ open: items.length, items }) as never;
const toastsAt = (following, now: number) => shownAt(following, now).toasts.map(({ id }) => id);

test('a toast goes soon after its incident, and holds steady at a threshold', () => {
  const begun = withIncidents(NOTHING, open(incident('1')), 1_000);
  const ended = withIncidents(begun, open(), 2_000);
  expect([toastsAt(ended, 6_000), toastsAt(ended, 7_000)]).toEqual([['1'], []]);
  const back = withIncidents(ended, open(incident('1')), 9_000);
  expect([hasNewIncident(NOTHING, begun), hasNewIncident(ended, back)]).toEqual([true, false]);
  const again = withIncidents(back, open(), 10_000);
  expect([toastsAt(again, 39_000), toastsAt(again, 40_000)]).toEqual([['1'], []]);
});

test('a dismissed toast returns with its next alert, and an acknowledged one does not', () => {
  const following = withDismissed(
    withIncidents(NOTHING, open(incident('1'), incident('2', { acknowledgedAt: 'then' })), 1),
    '1',
  );
  expect(toastsAt(following, 1)).toEqual([]);
  const repeated = withAlerts(
    following,
    ['1', '2'].map((incidentId) => ({ incidentId, text: 'latest' })) as never,
  );
  expect(shownAt(repeated, 1).toasts).toMatchObject([{ id: '1', text: 'latest' }]);
});
