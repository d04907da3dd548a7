import { type FenceProblem, fenceProblem } from '@/lib/geo/fence-problem';
import { type Fence, type LonLat, fenceSchema } from '@/lib/model/fence';
import type { Screen } from '../../map/screen';
import type { Handle } from './handles';

export type Tool = 'select' | Fence['type'] | 'hole';

/** A pointer event with no map in it. `at` is normalised and, where it should be, snapped. */
export interface Pointer {
  phase: 'move' | 'down' | 'drag' | 'up' | 'click';
  at: LonLat;
}

export interface EditorState {
  fences: Fence[];
  past: Fence[][];
  future: Fence[][];
  tool: Tool;
  snapping: boolean;
  screen: Screen;
  selected: number | null;
  /** The vertex that Delete would remove. */
  vertex: Handle | null;
  /** The points of the shape being drawn. */
  points: LonLat[];
  pointer: LonLat | null;
  /** What the button went down on. While there is one, dragging edits instead of panning. */
  grip: { from: LonLat; handle: Handle | null } | null;
  /** The selected fence as a drag under way would leave it. */
  dragged: Fence | null;
  /** Why the last edit was refused, and the shape that it would have made. */
  refusal: (FenceProblem & { fence?: Fence }) | null;
}

/** Nothing half done. */
export const AT_REST = {
  vertex: null,
  points: [],
  grip: null,
  dragged: null,
  refusal: null,
} satisfies Partial<EditorState>;

export const EMPTY_EDITOR: EditorState = {
  ...AT_REST,
  fences: [],
  past: [],
  future: [],
  tool: 'select',
  snapping: true,
  screen: { zoom: 1, bounds: [-180, -85, 180, 85] },
  selected: null,
  pointer: null,
};

/** Every change to the fences goes through here, which is all that undo needs. */
export function commit(state: EditorState, fences: Fence[], selected: number | null): EditorState {
  return {
    ...state,
    ...AT_REST,
    tool: 'select',
    fences,
    selected,
    past: [...state.past, state.fences],
    future: [],
  };
}

export function problemWith(fence: Fence): FenceProblem | null {
  const reason = fenceSchema.safeParse(fence).error?.issues[0]?.message;
  return reason ? { reason } : fenceProblem(fence);
}

/** Puts a fence at `index`, by default as a new one, unless it cannot be used. */
export function putFence(state: EditorState, fence: Fence, index = state.fences.length): EditorState {
  const problem = problemWith(fence);
  if (problem) {
    const drawable = fenceSchema.safeParse(fence).success ? fence : undefined;
    return { ...state, grip: null, dragged: null, refusal: { ...problem, fence: drawable } };
  }
  return commit(state, state.fences.toSpliced(index, 1, fence), index);
}

export function selectedFence({ fences, selected }: EditorState): Fence | undefined {
  return selected === null ? undefined : fences[selected];
}
