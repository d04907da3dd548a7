import { describe, expect, test } from 'vitest';
import { point } from '../../support/places';
import { HOUR, MINUTE, timeOf, world } from './world';

const gate = { fences: [{ type: 'geoline', points: [point(0, -50), point(0, 50)] }] };
const OUT = 500;

describe('triggers', () => {
  test('a crossing counts as an entry, and a cross trigger can ask for one direction', () => {
    const campaigns = [
      {},
      { trigger: { type: 'cross', direction: 'right_to_left' } },
      { trigger: { type: 'exit' } },
    ];
    const w = world({ zones: [gate], campaigns })
      .at(0, -20)
      .at(1, 20)
      .at(2, -20);
    expect(w.verdicts().map(({ campaignId }) => campaignId)).toEqual(['1', '1', '2']);
  });

  test('dwell fires once a visit, on time, with no new fix', () => {
    const w = world({ campaigns: [{ trigger: { type: 'dwell', dwellSeconds: 60 } }] });
    w.at(0).at(59, OUT).at(100).waitUntil(200).at(300).at(400);
    expect(w.firedAt()).toEqual([160]);
    expect(w.events()).toEqual(['enter@0', 'exit@59', 'enter@100', 'dwell@160']);
  });

  test('a dwell longer than the presence timeout needs the device to keep reporting', () => {
    const w = world({ campaigns: [{ trigger: { type: 'dwell', dwellSeconds: HOUR } }] });
    expect(
      w
        .at(0)
        .waitUntil(2 * HOUR)
        .firedAt(),
    ).toEqual([]);
  });

  test('dwell after leaving fires only if the device does not come back', () => {
    const w = world({ campaigns: [{ trigger: { type: 'dwell', dwellAfter: 'exit', dwellSeconds: 60 } }] });
    expect(w.at(0).at(10, OUT).at(69).at(100, OUT).waitUntil(HOUR).firedAt()).toEqual([160]);
  });

  test('drafts and archived campaigns leave no decision, and paused ones do', () => {
    const campaigns = ['draft', 'archived', 'paused'].map((status) => ({ status }));
    expect(world({ campaigns }).at(0).verdicts()).toEqual([{ campaignId: '3', outcome: 'paused' }]);
  });
});

describe('the minimum re-trigger time', () => {
  const zone = (checkOut: boolean) => [{ retriggerSeconds: 10 * MINUTE, checkOut }];

  test('with check-out on it runs from the exit, and a visit that begins before it ends fires nothing at all', () => {
    const campaigns = [{}, { trigger: { type: 'exit' } }, { trigger: { type: 'dwell', dwellSeconds: 900 } }];
    const w = world({ zones: zone(true), campaigns })
      .at(0)
      .at(700, OUT)
      .at(1_299)
      .at(2_500, OUT)
      .at(2_501);
    expect(w.outcomes()).toEqual(['fired', 'fired', 'retrigger', 'retrigger', 'retrigger', 'fired']);
    expect(w.verdicts()[2].detail).toEqual({ until: timeOf(1_300) });
    expect(w.events().filter((event) => event.startsWith('enter'))).toHaveLength(3);
  });

  test('it starts only if an action fired', () => {
    const w = world({ zones: zone(true), campaigns: [{ limits: { minEvents: 2 } }] });
    expect(w.visit(0).visit(10).visit(20).outcomes()).toEqual(['min_events', 'fired', 'retrigger']);
  });

  test('an exit firing starts it, and a timeout does too', () => {
    const exits = world({ zones: zone(true), campaigns: [{ trigger: { type: 'exit' } }] });
    expect(exits.visit(0).visit(10).outcomes()).toEqual(['fired', 'retrigger']);
    const silent = world({ zones: [{ retriggerSeconds: HOUR }], campaigns: [{}] });
    expect(
      silent
        .at(0)
        .at(HOUR - 1)
        .outcomes(),
    ).toEqual(['fired', 'retrigger']);
  });

  test('with check-out off it runs from the firing, exits never fire, and staying triggers again', () => {
    const w = world({ zones: zone(false), campaigns: [{}, { trigger: { type: 'exit' } }] });
    w.at(0).at(100, OUT).at(200).at(599).at(610).at(700).at(1_210);
    expect(w.outcomes()).toEqual(['fired', 'retrigger', 'fired', 'fired']);
    expect(w.firedAt()).toEqual([0, 610, 1_210]);
  });

  test('with check-out off and no MRT, staying does not trigger again', () => {
    expect(
      world({ zones: [{ checkOut: false }], campaigns: [{}] })
        .at(0)
        .at(10)
        .at(20)
        .firedAt(),
    ).toEqual([0]);
  });

  test('on a Geoline it runs from the firing', () => {
    const w = world({ zones: [{ ...gate, retriggerSeconds: 100 }], campaigns: [{}] });
    expect(w.at(0, -9).at(1, 9).at(100, -9).at(101, 9).firedAt()).toEqual([1, 101]);
  });

  test('it is kept for each zone apart, and lets every campaign of one trigger fire', () => {
    const w = world({ zones: [{ retriggerSeconds: HOUR, checkOut: false }, {}], campaigns: [{}, {}] })
      .visit(0)
      .visit(10);
    expect(w.outcomes().join()).toBe('fired,fired,fired,fired,retrigger,retrigger,fired,fired');
  });
});
