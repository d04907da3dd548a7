import type { LiveZone } from '@/lib/model/live';

const MOST_BUBBLES = 120;

type Box = [left: number, top: number, right: number, bottom: number];

export interface PlacedBubble {
  zone: LiveZone;
  hasPercent: boolean;
  hasName: boolean;
}

const touches = (a: Box, b: Box): boolean => a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];

/**
 * Of the zones, most important first, those whose counts fit without covering each other. Any room left over goes to
 * their percentages, and then to their names.
 */
export function placeBubbles(
  zones: readonly LiveZone[],
  project: (zone: LiveZone) => { x: number; y: number } | null,
  scale: number,
): PlacedBubble[] {
  const taken: { zone: LiveZone; box: Box }[] = [];
  function claim(
    { zone, x, y }: { zone: LiveZone; x: number; y: number },
    halfWidth: number,
    top = -14,
    bottom = 14,
  ): boolean {
    const box: Box = [x - halfWidth * scale, y + top * scale, x + halfWidth * scale, y + bottom * scale];
    return (
      !taken.some((other) => other.zone !== zone && touches(box, other.box)) && taken.push({ zone, box }) > 0
    );
  }
  const spots = [];
  for (const zone of new Set(zones)) {
    const at = project(zone);
    const spot = at && { zone, x: at.x, y: at.y };
    if (spot && claim(spot, zone.hasOccupancy ? 21 : 42)) spots.push(spot);
    if (spots.length === MOST_BUBBLES) break;
  }
  return spots
    .map((spot) => ({ spot, hasPercent: spot.zone.capacity !== null && claim(spot, 38) }))
    .map(({ spot, hasPercent }) => ({
      zone: spot.zone,
      hasPercent,
      hasName: claim(spot, Math.min(62, 4 + 3.2 * spot.zone.name.length), 14, 31),
    }));
}
