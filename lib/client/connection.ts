import { useSyncExternalStore } from 'react';

export type Trouble = 'unreachable' | 'signedOut';

const troubles = new Set<Trouble>();
const listeners = new Set<() => void>();

/** Tells the shell to show, or stop showing, its banner or its sign-in dialog. */
export function setTrouble(trouble: Trouble, present: boolean): void {
  if (troubles.has(trouble) === present) return;
  if (present) troubles.add(trouble);
  else troubles.delete(trouble);
  for (const listener of listeners) listener();
}

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

export function useTrouble(trouble: Trouble): boolean {
  return useSyncExternalStore(
    subscribe,
    () => troubles.has(trouble),
    () => false,
  );
}
