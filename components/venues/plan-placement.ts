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
