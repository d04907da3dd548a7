import type { Bounds } from '@/lib/geo/path';
import { RADIANS, longitudeNear, wrapLongitude } from '@/lib/geo/sphere';
import type { LonLat } from '@/lib/model/fence';

/** What the map is showing. Drawing needs no more of it than this. */
export interface Screen {
  zoom: number;
  bounds: Bounds;
}

export type Pixels = [x: number, y: number];

/** How near the pointer must be to take hold of something. */
export const REACH_PIXELS = 10;

function pixelsPerDegree(zoom: number): number {
  return (512 * 2 ** zoom) / 360;
}

function mercatorY(lat: number): number {
  return Math.asinh(Math.tan(lat * RADIANS)) / RADIANS;
}

/** From one place to another on screen, east and north, the short way round the world. */
export function pixelOffset(from: LonLat, to: LonLat, zoom: number): Pixels {
  const scale = pixelsPerDegree(zoom);
  return [(longitudeNear(to[0], from[0]) - from[0]) * scale, (mercatorY(to[1]) - mercatorY(from[1])) * scale];
}

export function pixelsBetween(from: LonLat, to: LonLat, zoom: number): number {
  return Math.hypot(...pixelOffset(from, to, zoom));
}

export function shifted([lon, lat]: LonLat, [x, y]: Pixels, zoom: number): LonLat {
  const scale = pixelsPerDegree(zoom);
  return [
    wrapLongitude(lon + x / scale),
    Math.atan(Math.sinh((mercatorY(lat) + y / scale) * RADIANS)) / RADIANS,
  ];
}

/** The point of a path that is nearest on screen, and how far away it is. */
export function nearestOnPath(path: LonLat[], at: LonLat, zoom: number): { at: LonLat; pixels: number } {
  const offsets = path.map((point) => pixelOffset(at, point, zoom));
  let nearest: Pixels = [Infinity, 0];
  for (const [index, [bx, by]] of offsets.entries()) {
    const [ax, ay] = offsets[index - 1] ?? [bx, by];
    const [dx, dy] = [bx - ax, by - ay];
    // Its ends went different ways round the world, so this edge is on the far side of it.
    if (Math.abs(dx) > 180 * pixelsPerDegree(zoom)) continue;
    const along = Math.max(0, Math.min(1, -(ax * dx + ay * dy) / (dx * dx + dy * dy) || 0));
    const point: Pixels = [ax + along * dx, ay + along * dy];
    if (Math.hypot(...point) < Math.hypot(...nearest)) nearest = point;
  }
  return { at: shifted(at, nearest, zoom), pixels: Math.hypot(...nearest) };
}

export function screenCenter({ bounds: [west, south, east, north] }: Screen): LonLat {
  return [wrapLongitude((west + east) / 2), (south + north) / 2];
}
