import fc from 'fast-check';
import { Temporal } from 'temporal-polyfill';
import { expect, test } from 'vitest';
import { localTime } from '@/lib/engine/local-time';
import { world } from './world';

function outcomesAt(times: string[], schedule, zone = {}) {
  return times.map(
    (time) =>
      world({ zones: [zone], campaigns: [{ schedule }] })
        .at(time)
        .outcomes()[0],
  );
}

const [IN, OUT] = ['fired', 'outside_hours'];
const hours = (day: string, from: string, to: string) => ({ hours: [{ days: [day], from, to }] });

test('a 21:00 to 04:00 window belongs to the day it starts on, from inclusive and to exclusive', () => {
  const times = ['05T03:00', '05T20:59', '05T21:00', '06T03:59', '06T04:00', '06T21:00'].map(
    (time) => `2026-06-${time}Z`,
  );
  expect(outcomesAt(times, hours('fri', '21:00', '04:00'))).toEqual([OUT, OUT, IN, IN, OUT, OUT]);
});

test('a Sunday night window runs into Monday, and equal ends make a whole day', () => {
  expect(outcomesAt(['2026-06-08T01:00Z'], hours('sun', '22:00', '02:00'))).toEqual([IN]);
  expect(outcomesAt(['2026-06-01T23:59Z', '2026-06-02T00:00Z'], hours('mon', '00:00', '00:00'))).toEqual([
    IN,
    OUT,
  ]);
});

test('on the night that clocks go forward, the window ends at 04:00 on the new time', () => {
  const times = ['2026-03-08T01:59-05:00', '2026-03-08T03:59-04:00', '2026-03-08T04:00-04:00'];
  expect(outcomesAt(times, hours('sat', '21:00', '04:00'), { timeZone: 'America/New_York' })).toEqual([
    IN,
    IN,
    OUT,
  ]);
});

test('on the night that clocks go back, the repeated hour counts both times', () => {
  const times = ['00:59-04:00', '01:30-04:00', '01:30-05:00', '02:00-05:00'].map(
    (time) => `2026-11-01T${time}`,
  );
  expect(outcomesAt(times, hours('sun', '01:00', '02:00'), { timeZone: 'America/New_York' })).toEqual([
    OUT,
    IN,
    IN,
    OUT,
  ]);
});

test('one campaign reads its hours in each zone’s own time zone', () => {
  const zones = [{ timeZone: 'Europe/London' }, { timeZone: 'Asia/Tokyo' }];
  const at = (time: string) =>
    world({ zones, campaigns: [{ schedule: hours('mon', '12:00', '14:00') }] })
      .at(time)
      .outcomes();
  expect([at('2026-06-01T11:30Z'), at('2026-06-01T03:30Z')]).toEqual([
    [IN, OUT],
    [OUT, IN],
  ]);
});

test('the zone’s hours and the campaign’s must both hold', () => {
  const times = ['09:30', '10:30', '11:30'].map((time) => `2026-06-01T${time}Z`);
  expect(outcomesAt(times, hours('mon', '09:00', '11:00'), hours('mon', '10:00', '12:00'))).toEqual([
    OUT,
    IN,
    OUT,
  ]);
});

test('dates may be open at either end, and any one of several spans is enough', () => {
  const schedule = { endsAt: '2026-02-01T00:00Z', spans: [{ startsAt: '2026-09-01T00:00Z' }] };
  const times = ['2020-01-01T00:00Z', '2026-02-01T00:00Z', '2026-09-01T00:00Z'];
  expect(outcomesAt(times, schedule)).toEqual([IN, 'outside_dates', IN]);
});

test('local time agrees with Temporal in odd time zones', () => {
  const zones = [
    'Pacific/Kiritimati',
    'Pacific/Pago_Pago',
    'Asia/Kathmandu',
    'Australia/Lord_Howe',
    'America/St_Johns',
  ];
  const agrees = fc.property(
    fc.constantFrom(...zones),
    fc.integer({ min: 1.4e12, max: 2e12 }),
    (zone, time) => {
      const expected = Temporal.Instant.fromEpochMilliseconds(time).toZonedDateTimeISO(zone);
      expect(localTime(zone, time)).toMatchObject({
        weekday: expected.dayOfWeek - 1,
        minute: expected.hour * 60 + expected.minute,
      });
    },
  );
  fc.assert(agrees, { seed: 11, numRuns: 300 });
});
