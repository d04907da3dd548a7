import type { Feature, Point } from 'geojson';
import { RADIANS } from '@/lib/geo/sphere';
import type { DirectionNames, Fence, LonLat } from '@/lib/model/fence';
import { pixelOffset, shifted } from './screen';
import { pointFeature } from './zone-features';

/** The side of a label that faces an arrow which points north, east, south or west. */
const ANCHORS = ['bottom', 'left', 'top', 'right'];

/** The point that is this share of the way along, and the line's bearing there. */
function along(points: LonLat[], share: number): { at: LonLat; bearing: number } | undefined {
  const steps = points.slice(1).map((to, index) => {
    const from = points[index] as LonLat;
    const [x, y] = pixelOffset(from, to, 0);
    return { from, x, y, length: Math.hypot(x, y) };
  });
  let left = share * steps.reduce((sum, { length }) => sum + length, 0);
  for (const { from, x, y, length } of steps) {
    if (length > 0 && left <= length)
      return {
        at: shifted(from, [(x * left) / length, (y * left) / length], 0),
        bearing: Math.atan2(x, y) / RADIANS,
      };
    left -= length;
  }
  return undefined;
}

/** For each Geoline, an arrow across it each way with that direction's name. Without names, only left to right. */
export function directionArrows(
  fences: Fence[],
  names?: DirectionNames | null,
  fromZoom?: number,
): Feature<Point>[] {
  const ways = [
    { share: 0.2, turn: 90, name: names?.left_to_right ?? '' },
    ...(names ? [{ share: 0.8, turn: 270, name: names.right_to_left }] : []),
  ];
  return fences.flatMap((fence) =>
    ways.flatMap(({ share, turn, name }) => {
      const place = fence.type === 'geoline' && along(fence.points, share);
      if (!place) return [];
      const bearing = (place.bearing + turn + 360) % 360;
      return pointFeature(place.at, {
        name,
        bearing,
        fromZoom,
        anchor: ANCHORS[Math.round(bearing / 90) % 4],
      });
    }),
  );
}
