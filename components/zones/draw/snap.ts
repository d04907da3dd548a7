import { fenceOutline } from '@/lib/geo/outline';
import type { Fence, LonLat } from '@/lib/model/fence';
import { REACH_PIXELS, nearestOnPath, pixelsBetween } from '../../map/screen';
import { pathsOf, rectangleCorners } from './fence-edits';

function cornersOf(fence: Fence): LonLat[] {
  if (fence.type === 'circle') return [fence.center];
  return fence.type === 'rectangle' ? rectangleCorners(fence) : pathsOf(fence).flat();
}

export function nearestInReach<Thing extends { pixels: number }>(
  things: Thing[],
  reach = REACH_PIXELS,
): Thing | undefined {
  return things.filter(({ pixels }) => pixels <= reach).sort((a, b) => a.pixels - b.pixels)[0];
}

/** A neighbour's corner within reach, exactly; failing that, the nearest point of an edge; else null. */
export function snap(at: LonLat, neighbours: Fence[], zoom: number): LonLat | null {
  const corners = neighbours
    .flatMap(cornersOf)
    .map((corner) => ({ at: corner, pixels: pixelsBetween(at, corner, zoom) }));
  const nearest =
    nearestInReach(corners) ??
    nearestInReach(
      neighbours.flatMap(fenceOutline).map((path) => nearestOnPath(path, at, zoom)),
      REACH_PIXELS * 0.7,
    );
  return nearest?.at ?? null;
}
