import { expect, test } from 'vitest';
import { approach } from '@/components/simulator/approach';
import { drag, travel, wait } from '@/components/simulator/journey';
import { readRoute } from '@/components/simulator/read-route';
import { covers, stepCrossings, toShape } from '@/lib/geo/shape';
import { circle, point } from '../../support/places';

const gait = { speed: 2, longestSilenceMs: 240_000 };
const start = travel([], point(), gait);
const gaps = (steps) => steps.slice(1).map((step, index) => step.offsetMs - steps[index].offsetMs);

test('a move takes as long as its speed says, and never goes silent for long', () => {
  const steps = travel(start, point(100_000), gait);
  expect(steps.at(-1).offsetMs / 50_000_000).toBeCloseTo(1, 3);
  expect(Math.max(...gaps(steps))).toBeLessThanOrEqual(240_000);
});

test('a move over 180° goes the short way', () => {
  const steps = travel(travel([], [179.999, 10], gait), [-179.999, 10], gait);
  expect(steps.every(({ at }) => Math.abs(at[0]) > 179.99 && Math.abs(at[0]) <= 180)).toBe(true);
});

test('a slow drag makes few steps, and leaves an earlier wait whole', () => {
  let steps = wait(start, 60_000, gait);
  const waited = steps;
  for (let move = 1; move <= 500; move++) steps = drag(steps, point(move / 10), gait);
  expect(steps.slice(0, waited.length)).toEqual(waited);
  expect(steps.length - waited.length).toBeLessThan(15);
  expect(steps.at(-1).offsetMs).toBeCloseTo(85_000, -2);
});

const gpx = (time: (index: number) => string) => {
  const points = [0, 100].map(
    (east, index) => `<trkpt lon="${point(east)[0]}" lat="51.5">${time(index)}</trkpt>`,
  );
  return new Blob([`<gpx><trk><trkseg>${points.join('')}</trkseg></trk></gpx>`]);
};

test('a recorded track keeps its pace, a planned one takes the phone’s, and anything else is refused', async () => {
  const recorded = await readRoute(
    gpx((index) => `<time>2026-06-01T12:0${index}:00Z</time>`),
    gait,
  );
  expect(gaps(recorded.steps)).toEqual([60_000]);
  const planned = await readRoute(
    gpx(() => ''),
    gait,
  );
  expect(planned.steps.at(-1).offsetMs).toBeCloseTo(50_000, -1);
  await expect(readRoute(new Blob(['<html></html>']), gait)).rejects.toThrow('neither KML nor GPX');
});

const square = (half) => [
  point(-half, -half),
  point(half, -half),
  point(half, half),
  point(-half, half),
  point(-half, -half),
];

test.each([
  ['a circle', circle()],
  ['a whole county', { ...circle(), radiusMeters: 40_000 }],
  ['a ring', { type: 'polygon', rings: [square(100), square(80)] }],
  ['a circle over 180°', { type: 'circle', center: [-179.9999, 10], radiusMeters: 100 }],
])('walking into %s starts outside it and soon ends inside', (_, fence) => {
  const steps = approach([fence], gait);
  expect([steps[0], steps.at(-1)].map(({ at }) => covers(toShape(fence), ...at))).toEqual([false, true]);
  expect(steps.length).toBeLessThan(100);
});

test('walking into a Geoline crosses it', () => {
  const line = { type: 'geoline', points: [point(0, -50), point(30, 50)] };
  const steps = approach([line], gait);
  expect(stepCrossings(toShape(line), steps[0].at, steps.at(-1).at)).toHaveLength(1);
});
