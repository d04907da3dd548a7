import { expect, test } from 'vitest';
import { unionBounds } from '@/components/map/bounds';
import { formatAgo, formatDuration, formatTime } from '@/lib/client/format';
import { summarizeHours } from '@/lib/client/hours-summary';
import { parsePlace } from '@/lib/client/parse-place';

test.each([
  ['51.5007, -0.1246', [-0.1246, 51.5007]],
  [' 51.5007\t-0.1246 ', [-0.1246, 51.5007]],
  ['51,5007; -0,1246', [-0.1246, 51.5007]],
  ['51, 0', [0, 51]],
  [`51°30'0"N 0°15'0"W`, [-0.25, 51.5]],
  ['0.25 W, 51.5 N', [-0.25, 51.5]],
  ['https://www.google.com/maps/@51.5007,-0.1246,17z', [-0.1246, 51.5007]],
  [
    'https://www.google.com/maps/place/Big+Ben/@51.4,-0.2,12z/data=!3m1!8m2!3d51.5007!4d-0.1246',
    [-0.1246, 51.5007],
  ],
  ['https://www.google.com/maps/search/?api=1&query=51.5007%2C-0.1246', [-0.1246, 51.5007]],
  ['geo:51.5007,-0.1246?z=16', [-0.1246, 51.5007]],
  ['https://maps.app.goo.gl/abc123', null],
  ['151.2, -33.8', null],
  ['10 Downing Street', null],
  ['', null],
])('the place in %j is %j', (text, position) => {
  expect(parsePlace(text)).toEqual(position);
});

test.each([
  [0, '0 seconds'],
  [60, '1 minute'],
  [36_000, '10 hours'],
  [5_400, '1 hour 30 minutes'],
  [86_460, '1 day'],
])('%d seconds reads as %s', (seconds, words) => {
  expect(formatDuration(seconds)).toBe(words);
});

test('a time names its zone, and a recent one reads as time ago', () => {
  expect(formatTime('2026-06-01T17:40:00Z', 'Europe/London')).toBe('1 Jun 2026, 18:40 BST');
  expect(formatAgo(0, 330_000)).toBe('5 minutes ago');
});

test('weekly hours read as one line, with runs of days joined', () => {
  expect(summarizeHours([])).toBe('Always');
  expect(
    summarizeHours([
      { days: ['fri', 'mon', 'tue', 'wed'], from: '21:00', to: '04:00' },
      { days: ['sat', 'sun'], from: '00:00', to: '24:00' },
    ]),
  ).toBe('Mon–Wed, Fri 21:00–04:00; Sat, Sun all day');
});

test('places on both sides of 180° are framed the short way', () => {
  expect(
    unionBounds([
      [177, -18, 180, -16],
      [-180, -17, -179, -16],
    ]),
  ).toEqual([177, -18, 181, -16]);
});
