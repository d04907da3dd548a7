import { type UnzipFileInfo, unzipSync } from 'fflate';
import { LIMITS } from '../../model/limits';
import { FileError, megabytes } from '../file-error';

/** macOS adds a file of its own notes for each real one, with the same ending. */
const MAC_EXTRAS = /(^|\/)(__MACOSX\/|\._)/;

export function isZip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x50 && bytes[1] === 0x4b && (bytes[2] === 3 || bytes[2] === 5);
}

function unzip(bytes: Uint8Array, filter: (entry: UnzipFileInfo) => boolean): Record<string, Uint8Array> {
  try {
    return unzipSync(bytes, { filter });
  } catch {
    throw new FileError('The zipped file is damaged or cut short; save or download it again.');
  }
}

/** The names in an archive. Nothing is unpacked past its stated size, so checking the stated sizes is enough. */
export function listZip(bytes: Uint8Array): string[] {
  const entries: UnzipFileInfo[] = [];
  unzip(bytes, (entry) => !entries.push(entry));
  if (
    entries.reduce((sum, entry) => sum + Math.max(entry.size, entry.originalSize), 0) > LIMITS.unzippedBytes
  ) {
    const most = megabytes(LIMITS.unzippedBytes);
    throw new FileError(`A file can be at most ${most} once unzipped; split this one into several.`, true);
  }
  return entries.map(({ name }) => name).filter((name) => !MAC_EXTRAS.test(name));
}

export function extractZip(bytes: Uint8Array, names: string[]): Map<string, Uint8Array> {
  const wanted = new Set(names);
  return new Map(Object.entries(unzip(bytes, ({ name }) => wanted.has(name))));
}
