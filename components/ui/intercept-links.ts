/** Until `signal` aborts, a click that would take this tab to another page of the dashboard calls `instead`. */
export function interceptLinks(signal: AbortSignal, instead: (path: string) => void): void {
  function onClick(event: MouseEvent): void {
    const link = event.target instanceof Element ? event.target.closest('a') : null;
    if (!link || link.origin !== location.origin || link.target || link.hasAttribute('download')) return;
    if (event.defaultPrevented || event.metaKey || event.ctrlKey || event.shiftKey || link.hash) return;
    event.preventDefault();
    event.stopPropagation();
    instead(link.pathname + link.search);
  }
  addEventListener('click', onClick, { capture: true, signal });
}
