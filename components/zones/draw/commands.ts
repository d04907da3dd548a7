import {
  IconArrowBackUp,
  IconArrowForwardUp,
  IconMagnet,
  IconPointer,
  IconScissors,
} from '@tabler/icons-react';
import { cancel, chooseTool, duplicate, redo, remove, undo } from './actions';
import { canFinish, finishPath } from './draw-mode';
import { SHAPES } from './shapes';
import type { EditorState, Tool } from './state';

export interface Command {
  label: string;
  /** As `KeyboardEvent.key` names them. Mod is Ctrl, or ⌘ on a Mac. */
  keys: string[];
  /** Those with an icon are in the toolbar. */
  Icon?: typeof IconPointer;
  run: (state: EditorState) => EditorState;
  enabled?: (state: EditorState) => boolean;
  pressed?: (state: EditorState) => boolean;
}

function toolCommand(tool: Tool, key: string, look: Pick<Command, 'label' | 'Icon' | 'enabled'>): Command {
  return {
    ...look,
    keys: [key],
    run: (state) => chooseTool(state, tool),
    pressed: (state) => state.tool === tool,
  };
}

const hasSelection = ({ selected }: EditorState): boolean => selected !== null;

/** The one list behind the toolbar, the key bindings and the help sheet. */
export const COMMANDS: Command[] = [
  toolCommand('select', 'V', { label: 'Select', Icon: IconPointer }),
  toolCommand('circle', 'C', SHAPES.circle),
  toolCommand('rectangle', 'R', SHAPES.rectangle),
  toolCommand('polygon', 'P', SHAPES.polygon),
  toolCommand('geoline', 'L', SHAPES.geoline),
  toolCommand('hole', 'H', {
    label: 'Cut a hole',
    Icon: IconScissors,
    enabled: ({ fences }) => fences.some(({ type }) => type === 'polygon' || type === 'rectangle'),
  }),
  {
    label: 'Snap to neighbours',
    keys: ['S'],
    Icon: IconMagnet,
    run: (state) => ({ ...state, snapping: !state.snapping }),
    pressed: (state) => state.snapping,
  },
  {
    label: 'Undo',
    keys: ['Mod+Z'],
    Icon: IconArrowBackUp,
    run: undo,
    enabled: ({ past, points }) => past.length + points.length > 0,
  },
  {
    label: 'Redo',
    keys: ['Mod+Shift+Z', 'Mod+Y'],
    Icon: IconArrowForwardUp,
    run: redo,
    enabled: ({ future }) => future.length > 0,
  },
  { label: 'Duplicate the fence', keys: ['Mod+D'], run: (state) => duplicate(state), enabled: hasSelection },
  {
    label: 'Remove the corner or fence',
    keys: ['Delete', 'Backspace'],
    run: remove,
    enabled: (state) => hasSelection(state) || state.points.length > 0,
  },
  { label: 'Finish the shape', keys: ['Enter'], run: finishPath, enabled: canFinish },
  { label: 'Cancel', keys: ['Escape'], run: cancel },
];

type KeyPress = Pick<KeyboardEvent, 'key' | 'ctrlKey' | 'metaKey' | 'shiftKey' | 'altKey'>;

export function commandFor(event: KeyPress): Command | undefined {
  const held = [(event.ctrlKey || event.metaKey) && 'Mod', event.shiftKey && 'Shift', event.altKey && 'Alt'];
  const pressed = [...held.filter(Boolean), event.key].join('+').toLowerCase();
  return COMMANDS.find(({ keys }) => keys.some((key) => key.toLowerCase() === pressed));
}
