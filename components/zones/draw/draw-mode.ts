import { covers, toShape } from '@/lib/geo/shape';
import type { Fence, LonLat } from '@/lib/model/fence';
import { REACH_PIXELS, pixelsBetween } from '../../map/screen';
import { circleThrough, cutHole, fromPaths, rectangleBetween } from './fence-edits';
import { putFence } from './commit';
import type { EditorState, Pointer } from './state';

function isAt({ screen }: EditorState, point: LonLat | undefined, at: LonLat): boolean {
  return point !== undefined && pixelsBetween(point, at, screen.zoom) < REACH_PIXELS * 0.8;
}

/** The shape being drawn, as it would be with one more point at the pointer. */
export function sketchOf({ tool, points, pointer }: EditorState): Fence | null {
  const [first] = points;
  if (!first || !pointer) return null;
  if (tool === 'circle') return circleThrough(first, pointer);
  if (tool === 'rectangle') return rectangleBetween(first, pointer);
  return fromPaths(tool === 'geoline' || points.length < 2 ? 'geoline' : 'polygon', [[...points, pointer]]);
}

/** Circles and rectangles: two clicks, or one press and drag. */
export function twoPointMode(state: EditorState, { phase, at }: Pointer): EditorState {
  if (phase === 'down') {
    return {
      ...state,
      grip: { from: at, handle: null },
      points: state.points.length ? state.points : [at],
      refusal: null,
    };
  }
  if (phase !== 'up' && phase !== 'click') return state;
  const fence = isAt(state, state.points[0], at) ? null : sketchOf(state);
  return fence ? putFence(state, fence) : { ...state, grip: null };
}

function finishHole(state: EditorState): EditorState {
  const { fences, points } = state;
  const index = fences.findLastIndex((fence) => {
    const shape = toShape(fence);
    return fence.type !== 'circle' && points.every((point) => covers(shape, ...point));
  });
  const around = fences[index];
  const holed = around && cutHole(around, points);
  if (holed) return putFence(state, holed, index);
  return {
    ...state,
    refusal: { reason: 'A hole must lie wholly inside one of this zone’s polygons or rectangles' },
  };
}

export function canFinish({ tool, points }: EditorState): boolean {
  return points.length >= (tool === 'geoline' ? 2 : 3);
}

export function finishPath(state: EditorState): EditorState {
  if (!canFinish(state)) return state;
  if (state.tool === 'hole') return finishHole(state);
  return putFence(state, fromPaths(state.tool === 'geoline' ? 'geoline' : 'polygon', [state.points]));
}

/** Polygons, Geolines and holes: a click for each point. Clicking the last again, or a ring's first, finishes. */
export function pathMode(state: EditorState, { phase, at }: Pointer): EditorState {
  if (phase !== 'click') return state;
  const { points, tool } = state;
  const finishes = isAt(state, points.at(-1), at) || (tool !== 'geoline' && isAt(state, points[0], at));
  return finishes ? finishPath(state) : { ...state, points: [...points, at], refusal: null };
}
