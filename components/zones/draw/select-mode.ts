import { fenceBounds, fenceOutline } from '@/lib/geo/outline';
import { covers, toShape } from '@/lib/geo/shape';
import type { Fence, LonLat } from '@/lib/model/fence';
import { REACH_PIXELS, type Screen, nearestOnPath, pixelOffset, pixelsBetween } from '../../map/screen';
import { moveFence } from './fence-edits';
import { type Handle, dragHandle, handlesOf } from './handles';
import { nearestInReach } from './snap';
import { putFence } from './commit';
import { AT_REST, type EditorState, type Pointer, selectedFence } from './state';

function isUnder(fence: Fence, at: LonLat, { zoom }: Screen): boolean {
  if (fence.type !== 'geoline') return covers(toShape(fence), ...at);
  return fenceOutline(fence).some((path) => nearestOnPath(path, at, zoom).pixels <= REACH_PIXELS);
}

/** Dragging inside a fence that fills the map must pan, or there would be nothing left to pan by. */
function fitsOnScreen(fence: Fence, { bounds }: Screen): boolean {
  const [west, south, east, north] = fenceBounds(fence);
  return east - west < bounds[2] - bounds[0] && north - south < bounds[3] - bounds[1];
}

/** What a press here would take hold of: a handle of the selected fence, its body, or nothing. */
export function gripAt(state: EditorState, at: LonLat): EditorState['grip'] {
  const { screen } = state;
  const fence = selectedFence(state);
  if (!fence) return null;
  const handles = handlesOf(fence, screen).map((handle) => ({
    handle,
    pixels: pixelsBetween(at, handle.at, screen.zoom),
  }));
  const handle = nearestInReach(handles)?.handle ?? null;
  return handle || (fitsOnScreen(fence, screen) && isUnder(fence, at, screen)) ? { from: at, handle } : null;
}

function asVertex(handle: Handle | null | undefined): Handle | null {
  return handle?.kind === 'vertex' || handle?.kind === 'midpoint' ? { ...handle, kind: 'vertex' } : null;
}

function keep(state: EditorState, fence: Fence): EditorState {
  const next = putFence(state, fence, state.selected ?? undefined);
  return next.refusal ? next : { ...next, vertex: asVertex(state.grip?.handle) };
}

function click(state: EditorState, at: LonLat): EditorState {
  const [fence, handle] = [selectedFence(state), state.grip?.handle];
  if (fence && handle?.kind === 'midpoint') return keep(state, dragHandle(fence, handle, handle.at));
  if (handle) return { ...state, ...AT_REST, vertex: asVertex(handle) };
  const index = state.fences.findLastIndex((candidate) => isUnder(candidate, at, state.screen));
  return { ...state, ...AT_REST, selected: index < 0 ? null : index };
}

/** Picks, moves and reshapes fences. */
export function selectMode(state: EditorState, { phase, at }: Pointer): EditorState {
  if (phase === 'down') return { ...state, grip: gripAt(state, at), refusal: null };
  if (phase === 'click') return click(state, at);
  const { grip, screen } = state;
  const fence = selectedFence(state);
  if (!grip || !fence) return state;
  // A plain move with a grip means that the button came up outside the map.
  if (phase === 'move') return state.dragged ? keep(state, state.dragged) : { ...state, grip: null };
  const dragged = grip.handle
    ? dragHandle(fence, grip.handle, at)
    : moveFence(fence, pixelOffset(grip.from, at, screen.zoom), screen.zoom);
  return phase === 'drag' ? { ...state, dragged } : keep(state, dragged);
}
