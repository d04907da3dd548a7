import { afterEach, expect, test, vi } from 'vitest';
import { decisionSentence } from '@/lib/engine/explain/decision-sentence';

async function readerIn(languages: string[], stored = new Map<string, string>()) {
  vi.resetModules();
  vi.stubGlobal('window', {});
  vi.stubGlobal('navigator', { languages });
  vi.stubGlobal('localStorage', { getItem: stored.get.bind(stored), setItem: stored.set.bind(stored) });
  return { ...(await import('@/lib/client/format')), ...(await import('@/lib/client/units')) };
}

afterEach(() => vi.unstubAllGlobals());

const TIME = Date.parse('2026-06-01T14:05:00Z');
const plain = (text: string) => text.replace(/\s/g, ' ');

test.each([
  ['en-GB', '1 Jun 2026, 09:05 GMT-5 | 21:00 | 12,400.5 | 100 m | 1.6 km | 90 km/h | 10,000 m²'],
  ['en-US', 'Jun 1, 2026, 9:05 AM CDT | 9:00 PM | 12,400.5 | 328 ft | 1 mi | 55.9 mph | 107,639 sq ft'],
  ['de-DE', '1. Juni 2026, 09:05 GMT-5 | 21:00 | 12.400,5 | 100 m | 1,6 km | 90 km/h | 10.000 m²'],
  ['en-US@posix', '1 Jun 2026, 09:05 GMT-5 | 21:00 | 12,400.5 | 100 m | 1.6 km | 90 km/h | 10,000 m²'],
])('a browser set to %s reads times, numbers and distances its own way', async (locale, expected) => {
  const reader = await readerIn([locale]);
  const written = [
    reader.formatTime(TIME, 'America/Chicago'),
    reader.formatTimeOfDay('21:00'),
    reader.formatCount(12_400.5),
    reader.formatDistance(100),
    reader.formatDistance(1_609),
    reader.formatSpeed(25),
    reader.formatArea(10_000),
  ];
  expect(plain(written.join(' | '))).toBe(expected);
});

test('chosen units outlast the page, and win over the locale', async () => {
  const storage = new Map();
  (await readerIn(['en-US'], storage)).chooseUnitSystem('metric');
  expect((await readerIn(['en-US'], storage)).formatDistance(100)).toBe('100 m');
});

test.each([
  ['en-US', '500', 152.4],
  ['en-US', '1,500', 457.2],
  ['en-US', '0.5 mi', 804.672],
  ['en-US', '150m', 150],
  ['en-GB', '1.5 KM', 1_500],
  ['en-GB', '1,5 km', 1_500],
  ['de-DE', '1.500', 1_500],
  ['de-DE', '1,500', 1.5],
  ['de-DE', '0.125 km', 125],
  ['en-GB', '0', null],
  ['en-GB', '', null],
  ['en-GB', '1.2.3', null],
  ['en-GB', '5 parsecs', null],
])('in %s, the distance “%s” is %s m', async (locale, text, meters) => {
  expect((await readerIn([locale])).readDistance(text)).toBe(meters);
});

test('a decision’s sentence writes its times for the reader who asks', () => {
  const decision = {
    outcome: 'retrigger',
    time: TIME,
    detail: { until: TIME + 108e6 },
    timeZone: 'UTC',
  } as const;
  expect(decisionSentence(decision)).toContain('on 2 Jun 2026 at 20:05.');
  expect(plain(decisionSentence({ ...decision, locale: 'en-US' }))).toContain('on Jun 2, 2026 at 8:05 PM.');
});
