import { useRouter } from 'next/navigation';
import { useEffect } from 'react';
import { confirmAction } from './confirm';
import { interceptLinks } from './intercept-links';
import { staysOnPage } from './use-layer';

const QUESTION = 'Discard unsaved changes?';
let unsavedForms = 0;

/** Runs `leave` at once, or after asking if some form has unsaved changes. */
export function confirmLeave(leave: () => void): void {
  if (unsavedForms === 0) return leave();
  confirmAction({
    title: QUESTION,
    message: 'What you changed here has not been saved.',
    confirmLabel: 'Discard',
    cancelLabel: 'Keep editing',
    color: 'red',
    onConfirm: leave,
  });
}

/** While `dirty`, asks before a link, the back button, a reload or `confirmLeave` throws the work away. */
export function useUnsavedGuard(dirty: boolean): void {
  const router = useRouter();
  useEffect(() => {
    if (!dirty) return;
    const listening = new AbortController();
    const options = { capture: true, signal: listening.signal };

    // Going back can only be stopped on the spot, so this one question is the browser's own.
    function onNavigate(event: Event & { navigationType?: string; destination?: { url: string } }): void {
      if (event.navigationType !== 'traverse' || !event.cancelable) return;
      const to = event.destination?.url;
      if (!(to && staysOnPage(to)) && !confirm(QUESTION)) event.preventDefault();
    }

    unsavedForms += 1;
    interceptLinks(listening.signal, (path) => confirmLeave(() => router.push(path)));
    addEventListener('beforeunload', (event) => event.preventDefault(), options);
    (window as { navigation?: EventTarget }).navigation?.addEventListener('navigate', onNavigate, options);
    return () => {
      unsavedForms -= 1;
      listening.abort();
    };
  }, [dirty, router]);
}
