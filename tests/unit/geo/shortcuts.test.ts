import { expect, test } from 'vitest';
import { BoundsIndex } from '@/lib/geo/bounds-index';
import { covers, toShape } from '@/lib/geo/shape';
import { seededRandom } from '../../support/random';

test('asking for a point finds the same boxes as a search, whatever their sizes and wherever they crowd', () => {
  const random = seededRandom(19);
  const centres = [0, 180, -180, -97.7].map((lon) => [lon, 170 * random() - 85]);
  const near = (spread: number) =>
    centres[Math.floor(random() * 4)].map((at) => at + spread * (random() - 0.5));
  const items = Array.from({ length: 2_000 }, (_, id) => {
    const [[lon, lat], size] = [near(id % 3 ? 0.05 : 0.0005), 10 ** (-5 + 4.5 * random() ** 2)];
    return { id, bounds: [lon, lat, lon + size, lat + size * random()] };
  });
  const index = new BoundsIndex(items);
  const points = [...items.map(({ bounds }) => bounds.slice(2)), ...items.map(() => near(0.05))];
  const idsOf = (found) =>
    found
      .map(({ id }) => id)
      .sort()
      .join();
  const differing = points
    .filter(([lon]) => Math.abs(lon) <= 180)
    .filter(([lon, lat]) => idsOf(index.at(lon, lat)) !== idsOf(index.search(lon, lat, lon, lat)));
  expect(differing).toEqual([]);
  const { length: leftOut } = index.forPoints.grid.leftOut;
  expect([leftOut > 200, leftOut < 1_800]).toEqual([true, true]);
});

test('a polygon’s core holds no point that its rings leave out', () => {
  const random = seededRandom(20);
  let cores = 0;
  for (let run = 0; run < 200; run++) {
    const [lon, stretch] = [run % 2 ? 179.9 : 10, 0.2 + random()];
    const star = (size: number, east: number) =>
      Array.from({ length: 9 }, (_, corner) => {
        const [angle, reach] = [(2 * Math.PI * corner) / 9, size * (0.5 + random() / 2)];
        const x = lon + east + reach * Math.cos(angle);
        return [x > 180 ? x - 360 : x, 50 + stretch * reach * Math.sin(angle)];
      });
    const rings = [star(1, 0), ...(run % 3 ? [] : [star(0.1, 0.3 * random())])];
    const shape = toShape({ type: 'polygon', rings: rings.map((ring) => [...ring, ring[0]]) });
    const points = Array.from({ length: 20 }, () => star(1.2 * random(), 0)).flat();
    if (shape.core) cores++;
    expect(points.filter((at) => covers(shape, ...at) !== covers({ ...shape, core: null }, ...at))).toEqual(
      [],
    );
  }
  expect(cores).toBeGreaterThan(150);
});
