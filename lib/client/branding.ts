import { useSyncExternalStore } from 'react';
import { BRANDING_TAG, DEFAULT_BRANDING } from '../model/branding/defaults';
import { paletteOf } from '../model/branding/palette';
import type { Branding } from '../model/branding/schemas';
import { paletteStyleSheet } from '../model/branding/style-sheet';

function servedWithPage(): Branding {
  if (typeof document === 'undefined') return DEFAULT_BRANDING;
  const json = document.querySelector<HTMLMetaElement>(`meta[name=${BRANDING_TAG}]`)?.content;
  return json ? (JSON.parse(json) as Branding) : DEFAULT_BRANDING;
}

let current = servedWithPage();
const listeners = new Set<() => void>();

export const currentBranding = (): Branding => current;

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/** Pages are built with the defaults, and must first draw as they were built. */
export function useBranding(): Branding {
  return useSyncExternalStore(subscribe, currentBranding, () => DEFAULT_BRANDING);
}

/** True with a name or logo of the installation's own. */
export function useHasLetterhead(): boolean {
  const { name, logo } = useBranding();
  return name !== DEFAULT_BRANDING.name || logo !== null;
}

/** Gives the open page what the server now would. */
export function showBranding(branding: Branding): void {
  current = branding;
  const style =
    document.getElementById(BRANDING_TAG) ?? document.head.appendChild(document.createElement('style'));
  style.id = BRANDING_TAG;
  style.textContent = paletteStyleSheet(paletteOf(branding.accentColor));
  document.querySelector('link[rel=icon]')?.setAttribute('href', `/logo.svg?at=${Date.now()}`);
  for (const listener of listeners) listener();
}
