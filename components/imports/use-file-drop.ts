import { useWindowEvent } from '@mantine/hooks';

/** Takes a file dropped anywhere on the page, which the browser would otherwise open in its place. */
export function useFileDrop(onFile: (file: File) => unknown): void {
  useWindowEvent('dragover', (event) => {
    if (event.dataTransfer?.types.includes('Files')) event.preventDefault();
  });
  useWindowEvent('drop', (event) => {
    const file = event.dataTransfer?.files[0];
    if (!file) return;
    event.preventDefault();
    onFile(file);
  });
}
