import { expect, test } from 'vitest';
import { Rollout } from '@/lib/server/tracking/phones/rollout';
import { keyOf } from '@/lib/server/tracking/storage/record';

/** How many of so many phones are told each version, when all ask at these moments. */
function told(phones: number, moments: [seconds: number, inForce: number][]) {
  const [rollout, keys] = [
    new Rollout(),
    Array.from({ length: phones }, (_, index) => keyOf(`phone ${index}`)),
  ];
  return moments.map(([seconds, version]) => {
    const counts = {};
    for (const key of keys) {
      const given = rollout.versionFor(key, version, 1_000 * seconds);
      counts[given] = (counts[given] ?? 0) + 1;
    }
    return counts;
  });
}

test('a few phones hear of an edit at once', () => {
  expect(
    told(400, [
      [1, 1],
      [2, 2],
    ]),
  ).toEqual([{ 1: 400 }, { 2: 400 }]);
});

test('a crowd hears of an edit at a steady pace, and a second edit does not hurry it', () => {
  const [, atOnce, quarter, half, all] = told(10_000, [
    [1, 1],
    [100, 2],
    [105, 3],
    [110, 3],
    [125, 3],
  ]);
  expect(atOnce).toEqual({ 1: 10_000 });
  expect([quarter[2], half[2], half[3]].map((count) => Math.round(count / 250))).toEqual([10, 10, 10]);
  expect(all).toEqual({ 3: 10_000 });
});
