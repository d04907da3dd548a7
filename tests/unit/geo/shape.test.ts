import { expect, test } from 'vitest';
import { fenceProblem } from '@/lib/geo/fence-problem';
import { covers, metersOutside, toShape } from '@/lib/geo/shape';
import { destination, distanceMeters } from '@/lib/geo/sphere';
import { fenceSchema } from '@/lib/model/fence';

const polygon = (...rings: number[][]) =>
  fenceSchema.parse({
    type: 'polygon',
    rings: rings.map((flat) => flat.flatMap((lon, i) => (i % 2 ? [] : [[lon, flat[i + 1]]]))),
  });
const inside = (fence, ...points: [number, number][]) =>
  points.map((point) => covers(toShape(fence), ...point));

test('an edge, a corner and the edge of a hole are inside; a hair beyond is not', () => {
  const frame = polygon([0, 0, 4, 0, 4, 4, 0, 4], [1, 1, 3, 1, 3, 3, 1, 3]);
  expect(inside(frame, [2, 0], [4, 4], [0, 2], [1, 2], [2, 4])).not.toContain(false);
  expect(inside(frame, [4 + 1e-12, 2], [2, 2], [5, 0], [-1, 4])).not.toContain(true);
});

test('an edge takes the short way over 180°, except one from -180 to 180 exactly', () => {
  expect(inside(polygon([170, 0, -170, 0, -170, 9, 170, 9]), [175, 5], [-175, 5], [0, 5])).toEqual([
    true,
    true,
    false,
  ]);
  expect(inside(polygon([-180, -90, 180, -90, 180, -60, -180, -60]), [0, -70], [179, -70], [0, -50])).toEqual(
    [true, true, false],
  );
});

test('a ring round the globe holds the nearer pole', () => {
  expect(inside(polygon([0, 80, 120, 80, -120, 80]), [60, 85], [-60, 85], [60, 75])).toEqual([
    true,
    true,
    false,
  ]);
});

test('a circle uses distance on the globe, far from the equator too', () => {
  const fence = { type: 'circle', center: [20, 78], radiusMeters: 200_000 };
  for (const bearing of [0, 70, 90, 200]) {
    expect(
      inside(fence, destination([20, 78], 199_990, bearing), destination([20, 78], 200_010, bearing)),
    ).toEqual([true, false]);
  }
});

test('a degree of latitude is 111.195 km, and distance to a fence is measured to its nearest edge', () => {
  expect(distanceMeters(10, 50, 10, 51)).toBeCloseTo(111_195, 0);
  expect(metersOutside(toShape(polygon([0, 59, 1, 59, 1, 61, 0, 61])), 1.001, 60)).toBeCloseTo(55.6, 1);
});

test('a self-crossing is found where it is, and flat outlines and stray holes are refused', () => {
  expect(fenceProblem(polygon([0, 0, 2, 2, 2, 0, 0, 2]))).toMatchObject({ at: [1, 1] });
  expect(fenceProblem(polygon([0, 0, 1, 0, 2, 0])).reason).toMatch(/no area/);
  expect(fenceProblem(polygon([0, 0, 1, 0, 1, 1], [5, 5, 6, 5, 6, 6])).reason).toMatch(/hole/);
  expect(fenceProblem(polygon([0, 0, 4, 0, 4, 4, 0, 4], [0, 0, 2, 1, 1, 2]))).toBeNull();
});
