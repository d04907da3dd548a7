import Flatbush from 'flatbush';
import type { LonLat } from '../model/fence';
import { type Path, locateInRing, pathBounds } from './path';

const POINTS_TRIED = 9;

/** By a vote, since a hole may touch its outline or stray a little over it. */
function liesIn(inner: LonLat[], outer: Path): boolean {
  const stride = Math.ceil(inner.length / POINTS_TRIED);
  let votes = 0;
  for (let at = 0; at < inner.length; at += stride) {
    const [[x, y], [nextX, nextY]] = [inner[at], inner[at + 1] ?? inner[0]] as [LonLat, LonLat];
    votes += locateInRing(outer, x, y) + locateInRing(outer, (x + nextX) / 2, (y + nextY) / 2);
  }
  return votes > 0;
}

/**
 * Sorts the rings of a plane into polygons by which lies in which, whatever their order and winding.
 * Each polygon is a list of indexes, its outline first. A ring in a hole is an outline again.
 */
export function nestRings(rings: LonLat[][]): number[][] {
  if (rings.length < 2) return [rings.map((_, index) => index)];
  const boxes = new Flatbush(rings.length);
  const all = rings.map((ring, index) => {
    const path = [...ring, ...ring.slice(0, 1)].flat();
    const bounds = pathBounds(path);
    boxes.add(...bounds);
    const size = ring.reduce((sum, [x, y], at) => {
      const [nextX, nextY] = ring[at + 1] ?? ring[0] ?? [x, y];
      return sum + (nextX - x) * (nextY + y);
    }, 0);
    return { index, ring, path, bounds, size: Math.abs(size) };
  });
  boxes.finish();
  const polygons = new Map<number, number[]>();
  for (const { index, ring, bounds, size } of [...all].sort((a, b) => b.size - a.size)) {
    const parent = boxes
      .search(...bounds)
      .flatMap((other) => all[other] ?? [])
      .filter((other) => other.size > size)
      .sort((a, b) => a.size - b.size)
      .find(({ path }) => liesIn(ring, path));
    const holes = parent && polygons.get(parent.index);
    if (holes) holes.push(index);
    else polygons.set(index, []);
  }
  return [...polygons]
    .sort(([a], [b]) => a - b)
    .map(([outline, holes]) => [outline, ...holes.sort((a, b) => a - b)]);
}
