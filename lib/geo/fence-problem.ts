import Flatbush from 'flatbush';
import type { Fence, LonLat } from '../model/fence';
import { fenceOutline } from './outline';
import { locateInRing, ringSquareMeters } from './path';
import { lengthMeters, wrapLongitude } from './sphere';

export interface FenceProblem {
  reason: string;
  /** Where to mark it on a map. */
  at?: LonLat;
}

type Edge = [LonLat, LonLat];

function side([[ax, ay], [bx, by]]: Edge, [x, y]: LonLat): number {
  return (bx - ax) * (y - ay) - (by - ay) * (x - ax);
}

/** Where two edges pass through each other. Touching does not count: real outlines do that often and harmlessly. */
function crossingPoint(a: Edge, b: Edge): LonLat | null {
  const [start, end] = [side(b, a[0]), side(b, a[1])];
  if (start * end >= 0 || side(a, b[0]) * side(a, b[1]) >= 0) return null;
  const along = start / (start - end);
  return [wrapLongitude(a[0][0] + along * (a[1][0] - a[0][0])), a[0][1] + along * (a[1][1] - a[0][1])];
}

/** Long edges packed side by side defeat the index. This many comparisons take a fraction of a second. */
const MOST_COMPARISONS = 5_000_000;

function selfCrossing(rings: LonLat[][]): FenceProblem | null {
  const edges = rings.flatMap((ring) =>
    ring.slice(1).map((end, index): Edge => [ring[index] as LonLat, end]),
  );
  const box = ([[ax, ay], [bx, by]]: Edge): [number, number, number, number] => [
    Math.min(ax, bx),
    Math.min(ay, by),
    Math.max(ax, bx),
    Math.max(ay, by),
  ];
  const index = new Flatbush(edges.length);
  for (const edge of edges) index.add(...box(edge));
  index.finish();
  let comparisons = 0;
  for (const [position, edge] of edges.entries()) {
    const neighbours = index.search(...box(edge));
    comparisons += neighbours.length;
    if (comparisons > MOST_COMPARISONS) return { reason: 'The outline is too tangled to check; simplify it' };
    for (const other of neighbours) {
      const at = other > position ? crossingPoint(edge, edges[other] as Edge) : null;
      if (at) return { reason: `The outline crosses itself at ${at[1].toFixed(6)}, ${at[0].toFixed(6)}`, at };
    }
  }
  return null;
}

/** Why a well-formed fence still cannot be used, or null when it can. */
export function fenceProblem(fence: Fence): FenceProblem | null {
  if (fence.type === 'geoline') {
    return lengthMeters(fence.points) > 0 ? null : { reason: 'A Geoline needs two different points' };
  }
  if (fence.type !== 'polygon') return null;
  const rings = fenceOutline(fence);
  const crossing = selfCrossing(rings);
  if (crossing) return crossing;
  const outer = rings[0]?.flat() ?? [];
  if (ringSquareMeters(outer) < 1e-4) return { reason: 'The outline encloses no area' };
  const stray = rings.slice(1).find(([corner]) => corner && locateInRing(outer, ...corner) < 0)?.[0];
  return stray
    ? { reason: 'A hole lies outside the outline', at: [wrapLongitude(stray[0]), stray[1]] }
    : null;
}
