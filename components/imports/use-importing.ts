import { useWindowEvent } from '@mantine/hooks';
import { useState } from 'react';
import type { ImportProps } from './import-dialog';

export interface Importing {
  /** Undefined for a role that may not import. */
  start: (() => void) | undefined;
  /** The import dialog's props, while it should be open. */
  dialog: ImportProps | null;
}

/** Opens the import dialog on request, or for a file dropped anywhere on the page. */
export function useImporting(allowed: boolean): Importing {
  const [open, setOpen] = useState<{ file: File | undefined } | null>(null);
  // Left alone, the browser would open a dropped file in place of the page.
  useWindowEvent('dragover', (event) => {
    if (event.dataTransfer?.types.includes('Files')) event.preventDefault();
  });
  useWindowEvent('drop', (event) => {
    const file = event.dataTransfer?.files[0];
    if (!file) return;
    event.preventDefault();
    if (allowed) setOpen({ file });
  });
  return {
    start: allowed ? () => setOpen({ file: undefined }) : undefined,
    dialog: open && { ...open, onFile: (file) => setOpen({ file }), onClose: () => setOpen(null) },
  };
}
