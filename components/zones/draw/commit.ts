import { type FenceProblem, fenceProblem } from '@/lib/geo/fence-problem';
import { type Fence, fenceSchema } from '@/lib/model/fence';
import { AT_REST, type EditorState } from './state';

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
