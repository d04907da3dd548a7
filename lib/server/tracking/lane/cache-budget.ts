import { getHeapStatistics } from 'node:v8';

/** The memory that the caches of all of a server's apps share. */
export class CacheBudget {
  usedBytes = 0;
  readonly users = new Set<object>();

  constructor(public mostBytes = getHeapStatistics().heap_size_limit / 4) {}

  /** What the others leave, and never less than an equal share. */
  allowanceFor(ownBytes: number): number {
    return Math.max(
      this.mostBytes - (this.usedBytes - ownBytes),
      this.mostBytes / Math.max(1, this.users.size),
    );
  }
}
