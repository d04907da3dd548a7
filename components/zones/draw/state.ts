import type { FenceProblem } from '@/lib/geo/fence-problem';
import type { Fence, LonLat } from '@/lib/model/fence';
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

export function selectedFence({ fences, selected }: EditorState): Fence | undefined {
  return selected === null ? undefined : fences[selected];
}
