import { parseAsString, useQueryState } from 'nuqs';
import { useRef } from 'react';

const PARAMETER = 'over';

/** A layer's map keeps its floor in the address too. */
function pageBeneath(address: string): string {
  const { pathname, searchParams } = new URL(address);
  for (const name of [PARAMETER, 'floor']) searchParams.delete(name);
  searchParams.sort();
  return `${pathname}?${searchParams}`;
}

/** Whether going there only opens or closes a layer. */
export function staysOnPage(destination: string): boolean {
  return pageBeneath(destination) === pageBeneath(location.href);
}

/** Something that covers the whole page, and so looks like a page: the browser's Back closes it and no more. */
export function useLayer(name: string): { isOpen: boolean; open: () => void; close: () => void } {
  const [shown, show] = useQueryState(PARAMETER, parseAsString);
  const isInHistory = useRef(false);
  return {
    isOpen: shown === name,
    open() {
      void show(name, { history: 'push' }).then(() => (isInHistory.current = true));
    },
    close() {
      // After a reload or a pasted link, the entry before may be some other page.
      if (isInHistory.current) history.back();
      else void show(null);
      isInHistory.current = false;
    },
  };
}
