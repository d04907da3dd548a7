import { createContext, useContext, useSyncExternalStore } from 'react';
import { EMPTY_EDITOR, type EditorState } from './state';

/** Outside React, so that the map can act on a press at once and a moving pointer redraws only what shows it. */
export interface EditorStore {
  get: () => EditorState;
  update: (change: (state: EditorState) => EditorState) => void;
  subscribe: (listener: () => void) => () => void;
}

export function createEditorStore(): EditorStore {
  let state = EMPTY_EDITOR;
  const listeners = new Set<() => void>();
  return {
    get: () => state,
    update(change) {
      state = change(state);
      for (const listener of listeners) listener();
    },
    subscribe(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
  };
}

export const EditorContext = createContext<EditorStore | null>(null);

export function useEditor(): EditorStore {
  const store = useContext(EditorContext);
  if (!store) throw new Error('This component must be inside the Zones page');
  return store;
}

export function useEditorState<Part>(pick: (state: EditorState) => Part): Part {
  const store = useEditor();
  return useSyncExternalStore(store.subscribe, () => pick(store.get()));
}
