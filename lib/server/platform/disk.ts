import { type StatsFs, statfsSync } from 'node:fs';
import { statfs } from 'node:fs/promises';

/** PostgreSQL takes room for its log 16 MB at a time, so it stops before the last byte has gone. */
export const FULL_BELOW_BYTES = 32 * 2 ** 20;

export interface Space {
  freeBytes: number;
  totalBytes: number;
}

function toSpace({ bavail, blocks, bsize, files, ffree }: StatsFs): Space {
  const isOutOfInodes = files > 0 && ffree === 0;
  return { freeBytes: isOutOfInodes ? 0 : bavail * bsize, totalBytes: blocks * bsize };
}

/** Null when the folder is missing, or its file system does not say. */
export async function spaceOf(folder: string): Promise<Space | null> {
  const stats = await statfs(folder).catch(() => null);
  return stats?.blocks ? toSpace(stats) : null;
}

/** A process serves one embedded database at most, and every place that words a failure needs to know of it. */
let databaseFolder: string | null = null;

/** Until the result is called. */
export function watchDatabaseDisk(dataDir: string): () => void {
  databaseFolder = dataDir;
  return () => void (databaseFolder = null);
}

/** Always false with an external database, whose disk cannot be seen from here. */
export function isDatabaseDiskFull(): boolean {
  try {
    return databaseFolder !== null && toSpace(statfsSync(databaseFolder)).freeBytes < FULL_BELOW_BYTES;
  } catch {
    return false;
  }
}
