import { describe, expect, test } from 'vitest';
import { earnedState } from '@/lib/engine/campaigns/earned-activity';
import { circle, point } from '../../support/places';
import { HOUR, timeOf, world } from './world';

describe('a share of the zone’s fences', () => {
  const gates = [0, 100, 200].map((east) => ({
    type: 'geoline',
    points: [point(east, -50), point(east, 50)],
  }));
  const course = (share, fences = gates) =>
    world({
      zones: [{ fences }],
      campaigns: [{ conditions: { fenceShare: { percent: 100, withinSeconds: 100, ...share } } }],
    });
  const drive = (w, easts: number[], gap = 10) =>
    easts.reduce((_, east, index) => w.at(index * gap, east), w).outcomes();

  test('must be reached within the time', () => {
    expect(drive(course({}), [-50, 50, 150, 250])).toEqual(['condition', 'condition', 'fired']);
    expect(drive(course({}), [-50, 50, 150, 250], 60)).not.toContain('fired');
    expect(drive(course({ percent: 60 }), [-50, 50, 150])).toEqual(['condition', 'fired']);
  });

  test('can be required in order', () => {
    expect(drive(course({}), [250, 150, 50, -50])).toContain('fired');
    expect(drive(course({ inOrder: true }), [250, 150, 50, -50])).not.toContain('fired');
    expect(drive(course({ inOrder: true }), [-50, 50, 150, 250])).toContain('fired');
  });

  test('can be reached within one visit to overlapping fences, once', () => {
    expect(drive(course({}, [circle(), circle(150)]), [0, 75, 200, 0, 200])).toEqual(['condition', 'fired']);
  });
});

test('a speed range uses the fix’s speed, else the average since the fix before', () => {
  const slow = () => world({ campaigns: [{ conditions: { speed: { maxMetersPerSecond: 3 } } }] });
  expect(slow().at(0, 0, { speed: 2 }).outcomes()).toEqual(['fired']);
  expect(slow().at(0, 200).at(100, 0).outcomes()).toEqual(['fired']);
  expect(slow().at(0, 200).at(10, 0).verdicts()).toMatchObject([
    { outcome: 'condition', detail: { cause: 'speed' } },
  ]);
  expect(slow().at(0).outcomes()).toEqual(['condition']);
});

describe('earned activity', () => {
  function rider() {
    const w = world({ campaigns: [{ conditions: { earnedActivity: { activity: 'cycling' } } }] });
    let clock = -30;
    const state = () => earnedState(w.run.rules, w.device, w.run.rules.campaigns.get('1'), timeOf(clock));
    /** Takes readings 30 s apart, away from the zone, and gives the state after them. */
    const does = (activity: string, readings: number) => {
      for (let i = 0; i < readings; i++) w.at((clock += 30), 5_000, { activity });
      return state();
    };
    return {
      ...w,
      does,
      arrives: (wait = 30) => w.at((clock += wait), 0, { activity: 'walking' }).outcomes(),
    };
  }

  test('passes through its five states, and tells the device once that it is eligible', () => {
    const { does, run } = rider();
    const states = [
      does('cycling', 2),
      does('cycling', 1),
      does('cycling', 2),
      does('cycling', 1),
      does('still', 3),
      does('vehicle', 3),
    ];
    expect(states).toEqual(['ineligible', 'trying', 'trying', 'eligible', 'resting', 'in_vehicle']);
    expect([does('vehicle', 9), does('vehicle', 1)]).toEqual(['in_vehicle', 'ineligible']);
    expect(run.deliveries).toMatchObject([{ type: 'eligible', activity: 'cycling' }]);
  });

  test('a trial that is not kept up ends', () => {
    const { does, arrives } = rider();
    does('cycling', 3);
    expect([does('walking', 3), arrives()]).toEqual(['ineligible', ['condition']]);
  });

  test('other readings call off the vehicle countdown', () => {
    const { does, arrives } = rider();
    does('cycling', 6);
    does('vehicle', 4);
    expect([does('walking', 20), arrives()]).toEqual(['resting', ['fired']]);
  });

  test('eligibility lasts until the day ends', () => {
    const after = (hours: number) => {
      const { does, arrives } = rider();
      does('cycling', 6);
      return arrives(hours * HOUR);
    };
    expect([after(11), after(12)]).toEqual([['fired'], ['condition']]);
  });

  test('with no activity on the fix, average speed stands in', () => {
    const w = rider();
    for (let i = 0; i <= 10; i++) w.at(i * 30, 1_500 - i * 150);
    expect(w.outcomes()).toEqual(['fired']);
  });
});
