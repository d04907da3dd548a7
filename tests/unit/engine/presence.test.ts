import { describe, expect, test } from 'vitest';
import { correct } from '@/lib/engine/correct';
import { dueAt, sweep } from '@/lib/engine/sweep';
import { circle, point } from '../../support/places';
import { HOUR, MINUTE, rulesOf, timeOf, world } from './world';

const zoneOf = (...fences) => ({ zones: [{ fences }] });
const square = (half: number) => [
  point(-half, -half),
  point(half, -half),
  point(half, half),
  point(-half, half),
];

describe('the clock', () => {
  test('the same time again is a duplicate, and an older fix never rewinds the device', () => {
    const w = world().at(10);
    const [lon, lat] = point(500);
    expect([w.report(10, { lon, lat }), w.report(5, { lon, lat })]).toEqual(['duplicate', 'late']);
    expect(w.events()).toEqual(['enter@10']);
  });

  test('a gap longer than the presence timeout ends the visit at the last observation, and fires no exit', () => {
    const w = world({ campaigns: [{ trigger: { type: 'exit' } }] })
      .at(0)
      .at(30 * MINUTE)
      .at(HOUR + 1);
    expect(w.events()).toEqual(['enter@0', 'exit@1800 timeout', 'enter@3601']);
    expect(w.outcomes()).toEqual([]);
  });

  test('the sweep waits until the newest observation is that old and nothing has arrived for a minute', () => {
    const { run, device, events } = world().at(0);
    expect(dueAt(run.rules, device, timeOf(0))).toBe(timeOf(30 * MINUTE) + 1);
    sweep(run, device, timeOf(HOUR), timeOf(HOUR + 59));
    expect(events()).toEqual(['enter@0']);
    sweep(run, device, timeOf(HOUR), timeOf(HOUR + 60));
    expect(events()).toEqual(['enter@0', 'exit@0 timeout']);
  });
});

describe('fences', () => {
  test.each([
    [5, 25, 1],
    [5, 26, 0],
    [100, 200, 1],
    [100, 201, 0],
  ])('a circle of radius %d m and a fix good to %d m make %d entries', (radius, accuracy, entries) => {
    expect(
      world(zoneOf(circle(0, 0, radius)))
        .at(0, 0, { accuracy })
        .events(),
    ).toHaveLength(entries);
  });

  test.each([circle(), { type: 'polygon', rings: [square(100)] }])(
    'a phone that jitters at the edge of a $type makes one visit',
    (fence) => {
      const w = world(zoneOf(fence));
      [95, 110, 98, 119, 90, 121].forEach((east, index) => w.at(index, east, { accuracy: 20 }));
      expect(w.events()).toEqual(['enter@0', 'exit@5']);
    },
  );

  test('a hole is outside', () => {
    const w = world(zoneOf({ type: 'polygon', rings: [square(100), square(30)] }));
    expect(w.at(0, 0).at(1, 50).at(2, 0).events()).toEqual(['enter@1', 'exit@2']);
  });

  test('a zone has one visit however many of its fences hold the device', () => {
    const w = world(zoneOf(circle(), circle(150)))
      .at(0, 0)
      .at(1, 75)
      .at(2, 200)
      .at(3, 400);
    expect(w.events()).toEqual(['enter@0', 'exit@3']);
    expect(w.run.events[1].dwellMs).toBe(3_000);
  });

  test('for one observation, exits come before entries', () => {
    const w = world({ zones: [{ fences: [circle(500)] }, {}] })
      .at(0, 0)
      .at(1, 500);
    expect(w.run.events.map(({ type, zoneId }) => type + zoneId)).toEqual(['enter2', 'exit2', 'enter1']);
  });

  test('a fix that names a floor ignores zones on other floors', () => {
    const w = world({ zones: [{ floor: 1 }] })
      .at(0, 0, { floor: 0 })
      .at(1, 0, { floor: 1 })
      .at(2)
      .at(3, 0, { floor: 2 });
    expect(w.events()).toEqual(['enter@1', 'exit@3']);
  });

  test('a zone over 180° is entered from either side', () => {
    const rings = [
      [
        [179, -1],
        [-179, -1],
        [-179, 1],
        [179, 1],
      ],
    ];
    const zones = [
      { type: 'polygon', rings },
      { type: 'rectangle', southWest: [179, -1], northEast: [-179, 1] },
      { type: 'circle', center: [180, 0.5], radiusMeters: 90_000 },
    ];
    for (const lon of [179.5, -179.5, 180, -180]) {
      const w = world({ zones: zones.map((fence) => ({ fences: [fence] })) });
      w.report(0, { lon: 0, lat: 0.5 });
      w.report(1, { lon, lat: 0.5 });
      expect(w.events()).toEqual(['enter@1', 'enter@1', 'enter@1']);
    }
  });
});

describe('Geolines', () => {
  // It runs north, so its left is the west.
  const gate = zoneOf({ type: 'geoline', points: [point(0, -50), point(0, 0), point(0, 50)] });

  test('a step through the line, even at a vertex, is one crossing with a direction, and no visit', () => {
    const w = world(gate).at(0, -20).at(1, 20).at(2, -20, { north: 30 });
    expect(w.events()).toEqual(['cross@1 left_to_right', 'cross@2 right_to_left']);
    expect(w.device.memory.visits).toEqual([]);
  });

  test('going round its end, or taking more than 5 minutes, is no crossing', () => {
    expect(world(gate).at(0, -20, { north: 60 }).at(1, 20, { north: 60 }).events()).toEqual([]);
    expect(world(gate).at(0, -20).at(300, 20).at(601, -20).events()).toEqual(['cross@300 left_to_right']);
  });

  test('a fix within its accuracy of the line does not change sides', () => {
    const walk = (...easts: number[]) =>
      easts.reduce((w, east, index) => w.at(index, east, { accuracy: 10, north: 5 }), world(gate)).events();
    expect(walk(-20, 5, -5, 8, -20)).toEqual([]);
    expect(walk(-20, 5, -5, 8, 20)).toEqual(['cross@4 left_to_right']);
    expect(walk(-5, 20)).toEqual([]);
  });

  test('an exact fix on the line is on neither side', () => {
    expect(world(gate).at(0, -20).at(1, 0).at(2, -20).events()).toEqual([]);
    expect(world(gate).at(0, 20).at(1, 0).at(2, -20).events()).toEqual(['cross@2 right_to_left']);
  });

  test('a zone that opts in gives a crossing for a step with neither end inside', () => {
    const drive = (passThrough: boolean) =>
      world({ zones: [{ passThrough }] })
        .at(0, -300)
        .at(10, 300)
        .at(20, 0)
        .at(30, -300);
    expect(drive(true).events()).toEqual(['cross@10', 'enter@20', 'exit@30']);
    expect(drive(false).events()).toEqual(['enter@20', 'exit@30']);
  });
});

describe('zone edits', () => {
  test('an entry made by an edit is never followed by an exit stamped before it', () => {
    const w = world({ zones: [] }).at(0);
    w.run.rules = rulesOf({ campaigns: [{}] });
    correct(w.run, w.device, timeOf(0), { zoneIds: new Set(['1']), fireCampaigns: false, now: timeOf(60) });
    expect(w.at(30, 500).events()).toEqual(['enter@60 zone_changed', 'exit@60']);
    expect(w.outcomes()).toEqual([]);
  });

  test('a device that has timed out does not enter a new zone', () => {
    const w = world({ zones: [] }).at(0);
    w.run.rules = rulesOf();
    correct(w.run, w.device, timeOf(0), { zoneIds: new Set(['1']), fireCampaigns: false, now: timeOf(HOUR) });
    expect(w.events()).toEqual([]);
  });
});
