import { wrapLongitude } from '@/lib/geo/sphere';
import type { Fence } from '@/lib/model/fence';
import { screenCenter } from '../../map/screen';
import { pathMode, twoPointMode } from './draw-mode';
import { moveFence, removeVertex, starterFence } from './fence-edits';
import { selectMode } from './select-mode';
import { snap } from './snap';
import { commit, putFence } from './commit';
import { AT_REST, type EditorState, type Pointer, type Tool, selectedFence } from './state';

const MODES = {
  select: selectMode,
  circle: twoPointMode,
  rectangle: twoPointMode,
  polygon: pathMode,
  geoline: pathMode,
  hole: pathMode,
};

/** `neighbours` are other zones' fences near the pointer; null turns snapping off for this event. */
export function point(
  state: EditorState,
  { phase, at: raw }: Pointer,
  neighbours: Fence[] | null = [],
): EditorState {
  const selecting = state.tool === 'select';
  const places = selecting ? state.grip?.handle && phase !== 'click' : state.tool !== 'hole';
  const own = state.fences.filter((_, index) => !selecting || index !== state.selected);
  const snapped =
    neighbours && state.snapping && places ? snap(raw, [...own, ...neighbours], state.screen.zoom) : null;
  const at = snapped ?? [wrapLongitude(raw[0]), raw[1]];
  return MODES[state.tool]({ ...state, pointer: at }, { phase, at });
}

export function openFences(state: EditorState, fences: Fence[]): EditorState {
  return { ...state, ...AT_REST, fences, past: [], future: [], selected: fences.length === 1 ? 0 : null };
}

export function chooseTool(state: EditorState, tool: Tool): EditorState {
  return { ...state, ...AT_REST, tool };
}

export function select(state: EditorState, selected: number | null): EditorState {
  return { ...chooseTool(state, 'select'), selected };
}

/** Each press lets go of one thing: the shape under way, then the tool, then the selection. */
export function cancel(state: EditorState): EditorState {
  if (state.points.length || state.grip) return { ...state, ...AT_REST };
  return select(state, state.tool === 'select' ? null : state.selected);
}

function dropLastPoint(state: EditorState): EditorState {
  return { ...state, points: state.points.slice(0, -1), refusal: null };
}

function restore(state: EditorState, fences: Fence[]): EditorState {
  return {
    ...state,
    ...AT_REST,
    fences,
    selected: fences.length === state.fences.length ? state.selected : null,
  };
}

export function undo(state: EditorState): EditorState {
  if (state.points.length) return dropLastPoint(state);
  const before = state.past.at(-1);
  return before
    ? { ...restore(state, before), past: state.past.slice(0, -1), future: [state.fences, ...state.future] }
    : state;
}

export function redo(state: EditorState): EditorState {
  const [after, ...future] = state.future;
  return after ? { ...restore(state, after), past: [...state.past, state.fences], future } : state;
}

export function removeFence(state: EditorState, index: number): EditorState {
  return commit(state, state.fences.toSpliced(index, 1), null);
}

/** Removes the smallest thing in hand: the last point drawn, the chosen vertex, or the selected fence. */
export function remove(state: EditorState): EditorState {
  if (state.points.length) return dropLastPoint(state);
  const { selected, vertex } = state;
  const fence = selectedFence(state);
  if (!fence || selected === null) return state;
  if (!vertex || fence.type === 'circle' || fence.type === 'rectangle') return removeFence(state, selected);
  const smaller = removeVertex(fence, vertex.path, vertex.index);
  if (smaller) return putFence(state, smaller, selected);
  const reason =
    fence.type === 'geoline'
      ? 'A Geoline needs at least two points'
      : 'A polygon needs at least three corners';
  return { ...state, refusal: { reason } };
}

export function duplicate(state: EditorState, fence = selectedFence(state)): EditorState {
  return fence ? putFence(state, moveFence(fence, [24, -24], state.screen.zoom)) : state;
}

export function addStarter(state: EditorState, type: Fence['type']): EditorState {
  return putFence(state, starterFence(type, screenCenter(state.screen), state.screen.zoom));
}
