import { expect, test } from 'vitest';
import { DAY, HOUR, timeOf, world } from './world';

const visits = (description, ...times: number[]) =>
  times.reduce((w, time) => w.visit(time), world(description));
const limited = (limits) => ({ campaigns: [{ limits }] });

test('a minimum of events fires from that trigger on, within its rolling period', () => {
  expect(visits(limited({ minEvents: 3 }), 0, 10, 20, 30).firedAt()).toEqual([20, 30]);
  expect(visits(limited({ minEvents: 2, minEventsPeriodSeconds: HOUR }), 0, DAY, DAY + 10).firedAt()).toEqual(
    [DAY + 10],
  );
});

test('a maximum of firings holds for ever, or frees up as its period rolls on', () => {
  expect(visits(limited({ maxEvents: 1 }), 0, 400 * DAY).outcomes()).toEqual(['fired', 'max_events']);
  const w = visits(limited({ maxEvents: 2, maxEventsPeriodSeconds: 100 }), 0, 50, 90, 100, 120, 150);
  expect(w.firedAt()).toEqual([0, 50, 100, 150]);
  expect(w.verdicts()[2].detail).toEqual({ until: timeOf(100) });
});

test('a cooldown runs from the last firing', () => {
  expect(visits(limited({ cooldownSeconds: 60 }), 0, 30, 60).outcomes()).toEqual([
    'fired',
    'cooldown',
    'fired',
  ]);
});

test('a group shares its counters, and the higher priority goes first', () => {
  const limits = { group: 'offers', maxEvents: 1 };
  const w = visits({ campaigns: [{ limits }, { limits, priority: 5 }, { limits: { maxEvents: 1 } }] }, 0);
  expect(w.verdicts().map(({ campaignId, outcome }) => `${campaignId} ${outcome}`)).toEqual([
    '2 fired',
    '1 max_events',
    '3 fired',
  ]);
});

test('the app’s cooldown is for notifications only, and priority decides across overlapping zones', () => {
  const campaigns = [
    { zoneIds: ['1'] },
    { zoneIds: ['2'], priority: 1 },
    { zoneIds: ['1'], kind: 'listening' },
  ];
  const w = visits({ app: { notificationCooldownSeconds: 60 }, zones: [{}, {}], campaigns }, 0);
  expect(w.run.deliveries.map(({ campaignId }) => campaignId)).toEqual(['2', '3']);
  expect(w.verdicts()[0]).toMatchObject({ outcome: 'cooldown', detail: { cause: 'app_cooldown' } });
});

test('the outcome is the first obstacle, in the documented order', () => {
  const obstacles = [
    ['paused', { status: 'paused' }],
    [
      'outside_dates',
      { schedule: { endsAt: '2020-01-01', hours: [{ days: ['sun'], from: '01:00', to: '02:00' }] } },
    ],
    ['outside_hours', { schedule: { hours: [{ days: ['sun'], from: '01:00', to: '02:00' }] } }],
    ['audience', { audience: { tags: 'vip' } }],
    ['condition', { conditions: { speed: { minMetersPerSecond: 50 } } }],
    ['min_events', { limits: { minEvents: 2 } }],
    ['holdout', { holdoutPercent: 100 }],
    ['too_late', {}],
  ];
  for (const [index, [outcome]] of obstacles.entries()) {
    const w = world({
      campaigns: [
        Object.assign(
          {},
          ...obstacles
            .slice(index)
            .reverse()
            .map(([, fields]) => fields),
        ),
      ],
    });
    w.run.now = timeOf(HOUR);
    expect(w.at(0).outcomes()).toEqual([outcome]);
  }
});

test('a hold-out is a stable share of devices, and variants split the rest evenly', () => {
  const description = {
    campaigns: [{ holdoutPercent: 20, variants: [{ name: 'B', title: 'Other', text: '' }] }],
  };
  const groups = Array.from({ length: 2_000 }, (_, index) => {
    const w = world(description, { deviceId: `device-${index}` })
      .visit(0)
      .visit(10);
    expect(w.verdicts()[1]).toEqual(w.verdicts()[0]);
    return w.run.deliveries[0]?.title ?? 'held out';
  });
  const share = (name: string) => groups.filter((group) => group === name).length / groups.length;
  expect([share('held out'), share('Welcome'), share('Other')]).toEqual(
    [0.2, 0.4, 0.4].map((value) => expect.closeTo(value, 1)),
  );
});
