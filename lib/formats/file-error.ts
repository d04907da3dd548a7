import { LIMITS } from '../model/limits';

/** The whole file cannot be used. The message names the cause and the fix. */
export class FileError extends Error {
  override name = 'FileError';

  constructor(
    message: string,
    readonly pastLimit = false,
  ) {
    super(message);
  }
}

/** One row cannot be used; the rest of the file still counts. */
export class RowError extends Error {
  override name = 'RowError';
}

export function megabytes(bytes: number): string {
  return `${bytes / 1024 / 1024} MB`;
}

export function checkFeatureCount(count: number, noun: string): void {
  if (count <= LIMITS.fileFeatures) return;
  const most = LIMITS.fileFeatures.toLocaleString('en');
  throw new FileError(`A file can hold at most ${most} ${noun}; split this one into several.`, true);
}

/** A value from the file, short enough to show in a message. */
export function quoted(text: string): string {
  return `“${text.length > 60 ? `${text.slice(0, 60)}…` : text}”`;
}
