import { expect, test } from 'vitest';
import { dueWeek } from '@/lib/server/reports/weekly/week';

test.each([
  ['2026-03-30T06:59Z', 'Europe/London', '2026-03-16', '2026-03-22'],
  ['2026-03-30T07:00Z', 'Europe/London', '2026-03-23', '2026-03-29'],
  ['2026-04-05T22:59Z', 'Europe/London', '2026-03-23', '2026-03-29'],
  ['2026-01-04T19:00Z', 'Pacific/Auckland', '2025-12-29', '2026-01-04'],
])('at %s in %s, the week that is due runs from %s to %s', (now, timeZone, from, to) => {
  expect(dueWeek(timeZone, Date.parse(now)).described).toMatchObject({ from, to });
});
