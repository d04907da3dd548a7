import { lengthMeters } from '@/lib/geo/sphere';
import type { LonLat } from '@/lib/model/fence';
import type { Corners } from '../map/plan-layer';
import { type Pixels, pixelOffset, shifted } from '../map/screen';

// These are similarities of the map's plane, which are the same at every zoom.
const ZOOM = 0;

function mapCorners(corners: Corners, place: (corner: LonLat) => LonLat): Corners {
  return corners.map(place) as Corners;
}

/** An upright picture of the given shape, `pixels` long on its longer side. */
export function cornersAround(
  center: LonLat,
  zoom: number,
  pixels: number,
  widthOverHeight: number,
): Corners {
  const x = (pixels / 2) * Math.min(1, widthOverHeight);
  const y = x / widthOverHeight;
  const offsets: Pixels[] = [
    [-x, y],
    [x, y],
    [x, -y],
    [-x, -y],
  ];
  return offsets.map((offset) => shifted(center, offset, zoom)) as Corners;
}

export function middleOf([topLeft, , bottomRight]: Corners): LonLat {
  const [x, y] = pixelOffset(topLeft, bottomRight, ZOOM);
  return shifted(topLeft, [x / 2, y / 2], ZOOM);
}

export function movePlan(corners: Corners, to: LonLat): Corners {
  const by = pixelOffset(middleOf(corners), to, ZOOM);
  return mapCorners(corners, (corner) => shifted(corner, by, ZOOM));
}

/** Turns and scales the picture about the opposite corner, so that it keeps its shape. */
export function swingCorner(corners: Corners, index: number, to: LonLat): Corners {
  const pivot = corners[(index + 2) % 4] as LonLat;
  const [fromX, fromY] = pixelOffset(pivot, corners[index] as LonLat, ZOOM);
  const [toX, toY] = pixelOffset(pivot, to, ZOOM);
  // The complex number `to / from` is that turn and scale together.
  const size = fromX ** 2 + fromY ** 2;
  const [real, imaginary] = [(toX * fromX + toY * fromY) / size, (toY * fromX - toX * fromY) / size];
  if (!(Math.hypot(real, imaginary) > 0.01)) return corners;
  return mapCorners(corners, (corner) => {
    const [x, y] = pixelOffset(pivot, corner, ZOOM);
    return shifted(pivot, [x * real - y * imaginary, x * imaginary + y * real], ZOOM);
  });
}

/** Where a point goes when the picture is enlarged by `factor` about `pivot`. */
function scaledAbout(pivot: LonLat, factor: number, point: LonLat): LonLat {
  const [x, y] = pixelOffset(pivot, point, ZOOM);
  return shifted(pivot, [x * factor, y * factor], ZOOM);
}

export type Ruler = [LonLat, LonLat];

/** Larger than any site; and near this size a map's scale differs from one edge to the other. */
const WIDEST_METERS = 100_000;

/** Resizes the picture about the ruler's first end, so that the ruler is this long. Or says why not. */
export function fitToLength(
  corners: Corners,
  ruler: Ruler,
  meters: number,
): { corners: Corners; ruler: Ruler } | string {
  const [pivot, end] = ruler;
  const factor = meters / lengthMeters(ruler);
  if (!Number.isFinite(factor)) return 'Move the two ends apart first';
  const across = factor * lengthMeters([corners[0], corners[2]]);
  if (across > WIDEST_METERS) return 'That would make the plan far too large';
  if (across < 1) return 'That would make the plan far too small';
  return {
    corners: mapCorners(corners, (corner) => scaledAbout(pivot, factor, corner)),
    ruler: [pivot, scaledAbout(pivot, factor, end)],
  };
}

/** Across the middle half of the picture. */
export function startingRuler(corners: Corners): Ruler {
  const middle = middleOf(corners);
  const [x, y] = pixelOffset(corners[0], corners[1], ZOOM);
  return [shifted(middle, [-x / 4, -y / 4], ZOOM), shifted(middle, [x / 4, y / 4], ZOOM)];
}
