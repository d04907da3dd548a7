/* eslint-disable @typescript-eslint/no-non-null-assertion -- these loops run for every fix and index within bounds */
import type { LonLat } from '../model/fence';
import { EARTH_RADIUS_METERS, METERS_PER_DEGREE, RADIANS, longitudeNear } from './sphere';

/** `[west, south, east, north]`. East passes 180, or west -180, when the shape straddles that line. */
export type Bounds = [number, number, number, number];

/** Flat `lon, lat, lon, lat…` with longitudes made continuous, so that plane geometry applies. */
export type Path = readonly number[];

/** Makes each edge take the short way over ±180°, except one that runs from -180 to 180 exactly. */
export function unwrap(points: readonly LonLat[], startNear?: number): LonLat[] {
  let previous: LonLat | undefined;
  let shift = 0;
  return points.map((point) => {
    const [lon, lat] = point;
    if (!previous) shift = 360 * Math.round((longitudeNear(lon, startNear ?? lon) - lon) / 360);
    else if (Math.abs(lon - previous[0]) > 180 && Math.abs(lon - previous[0]) !== 360) {
      shift -= 360 * Math.round((lon - previous[0]) / 360);
    }
    previous = point;
    return [lon + shift, lat];
  });
}

export function pathBounds(path: Path): Bounds {
  let [west, south, east, north] = [Infinity, Infinity, -Infinity, -Infinity];
  for (let i = 0; i < path.length; i += 2) {
    west = Math.min(west, path[i]!);
    east = Math.max(east, path[i]!);
    south = Math.min(south, path[i + 1]!);
    north = Math.max(north, path[i + 1]!);
  }
  return [west, south, east, north];
}

/** 1 inside the closed ring, 0 on its edge, -1 outside. */
export function locateInRing(ring: Path, lon: number, lat: number): 1 | 0 | -1 {
  let inside = false;
  for (let i = 2; i < ring.length; i += 2) {
    const ay = ring[i - 1]! - lat;
    const by = ring[i + 1]! - lat;
    if ((ay > 0 && by > 0) || (ay < 0 && by < 0)) continue;
    const ax = ring[i - 2]! - lon;
    const bx = ring[i]! - lon;
    const cross = ax * by - bx * ay;
    if (cross === 0 && ax * bx <= 0) return 0;
    if (ay > 0 !== by > 0 && cross > 0 === by > ay) inside = !inside;
  }
  return inside ? 1 : -1;
}

/** In degrees of latitude, on a plane where one of longitude is `scale` of them. */
export function degreesToPath(path: Path, lon: number, lat: number, scale: number): number {
  let nearest = Infinity;
  for (let i = 2; i < path.length; i += 2) {
    const ax = (path[i - 2]! - lon) * scale;
    const ay = path[i - 1]! - lat;
    const dx = (path[i]! - lon) * scale - ax;
    const dy = path[i + 1]! - lat - ay;
    const along = Math.max(0, Math.min(1, -(ax * dx + ay * dy) / (dx * dx + dy * dy) || 0));
    nearest = Math.min(nearest, (ax + along * dx) ** 2 + (ay + along * dy) ** 2);
  }
  return Math.sqrt(nearest);
}

/** Measured on a plane that touches the globe at the point, so it is exact where it matters: close by. */
export function metersToPath(path: Path, lon: number, lat: number): number {
  return degreesToPath(path, lon, lat, Math.cos(lat * RADIANS)) * METERS_PER_DEGREE;
}

export function ringSquareMeters(ring: Path): number {
  let sum = 0;
  for (let i = 2; i < ring.length; i += 2) {
    sum += (ring[i]! - ring[i - 2]!) * (Math.sin(ring[i - 1]! * RADIANS) + Math.sin(ring[i + 1]! * RADIANS));
  }
  return Math.abs((sum * RADIANS * EARTH_RADIUS_METERS ** 2) / 2);
}

export interface PathCrossing {
  /** How far along the step, from 0 to 1. */
  along: number;
  /** 1 from the path's left to its right, -1 the other way. */
  sign: 1 | -1;
}

/** Where a straight step passes through the path, in order. A point on the path counts as being on its right. */
export function pathCrossings(path: Path, [fromX, fromY]: LonLat, [toX, toY]: LonLat): PathCrossing[] {
  const crossings: PathCrossing[] = [];
  const sideOfStep = (i: number): number =>
    (toX - fromX) * (path[i + 1]! - fromY) - (toY - fromY) * (path[i]! - fromX);
  for (let i = 2; i < path.length; i += 2) {
    const [sideA, sideB] = [sideOfStep(i - 2), sideOfStep(i)];
    // A shared vertex belongs to one of its two edges, so a step through it counts once. The path's ends always count.
    const throughEnd = (i === 2 && sideA === 0) || (i === path.length - 2 && sideB === 0);
    if (sideA > 0 === sideB > 0 && !throughEnd) continue;
    const dx = path[i]! - path[i - 2]!;
    const dy = path[i + 1]! - path[i - 1]!;
    const before = dx * (fromY - path[i - 1]!) - dy * (fromX - path[i - 2]!);
    const after = dx * (toY - path[i - 1]!) - dy * (toX - path[i - 2]!);
    if (before > 0 !== after > 0)
      crossings.push({ along: before / (before - after), sign: before > 0 ? 1 : -1 });
  }
  return crossings.sort((a, b) => a.along - b.along);
}
