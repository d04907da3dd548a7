import { useRouter } from 'next/navigation';
import { useEffect } from 'react';
import { confirmAction } from './confirm';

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

    function onClick(event: MouseEvent): void {
      const link = event.target instanceof Element ? event.target.closest('a') : null;
      if (!link || link.origin !== location.origin || link.target || link.hasAttribute('download')) return;
      if (event.metaKey || event.ctrlKey || event.shiftKey || link.hash) return;
      event.preventDefault();
      event.stopPropagation();
      confirmLeave(() => router.push(link.pathname + link.search));
    }

    // Going back can only be stopped on the spot, so this one question is the browser's own.
    function onNavigate(event: Event & { navigationType?: string }): void {
      if (event.navigationType === 'traverse' && event.cancelable && !confirm(QUESTION))
        event.preventDefault();
    }

    unsavedForms += 1;
    addEventListener('click', onClick, options);
    addEventListener('beforeunload', (event) => event.preventDefault(), options);
    (window as { navigation?: EventTarget }).navigation?.addEventListener('navigate', onNavigate, options);
    return () => {
      unsavedForms -= 1;
      listening.abort();
    };
  }, [dirty, router]);
}
