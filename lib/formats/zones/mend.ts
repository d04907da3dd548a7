import polygonClipping from 'polygon-clipping';
import { fenceProblem } from '../../geo/fence-problem';
import { fenceOutline } from '../../geo/outline';
import { pathBounds, ringSquareMeters } from '../../geo/path';
import { lengthMeters, wrapLongitude } from '../../geo/sphere';
import type { FenceOf, LonLat } from '../../model/fence';

/** Mending may change this share of the area. Past it, there is no telling what was meant. */
const MOST_AREA_CHANGE = 0.02;
/** An outline this many times longer than its bounds are across is a scribble, and would take minutes to untangle. */
const MOST_WINDING = 60;

function area([outer = [], ...holes]: LonLat[][]): number {
  return holes.reduce((rest, hole) => rest - ringSquareMeters(hole.flat()), ringSquareMeters(outer.flat()));
}

function untangle(rings: LonLat[][]): LonLat[][][] {
  const [west, south, east, north] = pathBounds(rings.flat(2));
  const across = lengthMeters([
    [west, south],
    [east, north],
  ]);
  if (lengthMeters(rings[0] ?? []) > MOST_WINDING * across) return [];
  try {
    return polygonClipping.union(rings);
  } catch {
    // The library gives up on some near-degenerate outlines. The fence is then rejected for its crossing.
    return [];
  }
}

/** The polygon without the small loops and slivers that digitising leaves; null if it is wrong beyond that. */
export function mendPolygon(fence: FenceOf<'polygon'>): FenceOf<'polygon'> | null {
  const outline = fenceOutline(fence);
  const pieces = untangle(outline).sort((a, b) => area(b) - area(a));
  const [largest] = pieces;
  if (!largest) return null;
  const whole = pieces.reduce((sum, piece) => sum + area(piece), 0);
  const change = Math.max(whole - area(largest), Math.abs(area(outline) - area(largest)));
  if (change > MOST_AREA_CHANGE * whole) return null;
  const rings = largest.map((ring) => ring.map(([lon, lat]): LonLat => [wrapLongitude(lon), lat]));
  const mended = { type: 'polygon', rings } as const;
  return fenceProblem(mended) ? null : mended;
}
