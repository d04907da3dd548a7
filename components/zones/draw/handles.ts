import { destination, wrapLongitude } from '@/lib/geo/sphere';
import type { Fence, LonLat } from '@/lib/model/fence';
import { type Screen, pixelOffset, shifted } from '../../map/screen';
import { overlaps } from '../../map/bounds';
import {
  type PathFence,
  circleThrough,
  fromPaths,
  pathsOf,
  rectangleBetween,
  rectangleCorners,
} from './fence-edits';

/** Something to drag. A midpoint's `index` is where its new vertex will go. */
export interface Handle {
  kind: 'vertex' | 'midpoint' | 'corner' | 'center' | 'radius';
  path: number;
  index: number;
  at: LonLat;
}

/** More than this would be a smear that nobody can pick from. */
const MOST_HANDLES = 600;
const SHORTEST_EDGE_WITH_MIDPOINT_PIXELS = 36;

function pathHandles(fence: PathFence, { zoom, bounds }: Screen): Handle[] {
  const handles = pathsOf(fence).flatMap((points, path) =>
    points.flatMap((at, index): Handle[] => {
      const vertex: Handle = { kind: 'vertex', path, index, at };
      const next = points[index + 1] ?? (fence.type === 'polygon' ? points[0] : undefined);
      const [x, y] = next ? pixelOffset(at, next, zoom) : [0, 0];
      if (Math.hypot(x, y) < SHORTEST_EDGE_WITH_MIDPOINT_PIXELS) return [vertex];
      return [vertex, { kind: 'midpoint', path, index: index + 1, at: shifted(at, [x / 2, y / 2], zoom) }];
    }),
  );
  if (handles.length <= MOST_HANDLES) return handles;
  const inView = handles.filter(({ at }) => overlaps([...at, ...at], bounds));
  return inView.length <= MOST_HANDLES ? inView : [];
}

export function handlesOf(fence: Fence, screen: Screen): Handle[] {
  if (fence.type === 'rectangle') {
    return rectangleCorners(fence).map((at, index) => ({ kind: 'corner', path: 0, index, at }));
  }
  if (fence.type !== 'circle') return pathHandles(fence, screen);
  const rim = [0, 90, 180, 270].map((bearing, index): Handle => {
    const [lon, lat] = destination(fence.center, fence.radiusMeters, bearing);
    return { kind: 'radius', path: 0, index, at: [wrapLongitude(lon), lat] };
  });
  return [{ kind: 'center', path: 0, index: 0, at: fence.center }, ...rim];
}

/** A circle stays a centre and radius, and a rectangle a rectangle. */
export function dragHandle(fence: Fence, { kind, path, index }: Handle, to: LonLat): Fence {
  if (fence.type === 'circle')
    return kind === 'center' ? { ...fence, center: to } : circleThrough(fence.center, to);
  if (fence.type === 'rectangle') return rectangleBetween(rectangleCorners(fence)[(index + 2) % 4] ?? to, to);
  const paths = pathsOf(fence);
  return fromPaths(
    fence.type,
    paths.with(path, paths[path]?.toSpliced(index, kind === 'vertex' ? 1 : 0, to) ?? []),
  );
}
