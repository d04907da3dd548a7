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

const RETRY_MS = 2_000;

const isReachable = async (): Promise<boolean> => Boolean((await fetch('/healthz').catch(() => null))?.ok);

/** For a page that lives on a stream, and so may make no request that would fail. */
export async function noticeIfUnreachable(): Promise<void> {
  if (!troubles.has('unreachable') && !(await isReachable())) setTrouble('unreachable', true);
}

/** Resolves once the server answers. It pauses first, or a request that keeps failing would be repeated at once. */
export async function untilReachable(): Promise<void> {
  do await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
  while (!(await isReachable()));
}

/** Code that cannot be fetched is waited for, since an error would take the page, and all that was typed, with it. */
export function loadCode<Code>(load: () => Promise<Code>): Promise<Code> {
  return load().catch(() => {
    setTrouble('unreachable', true);
    return untilReachable().then(load);
  });
}
