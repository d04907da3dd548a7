import { perServer } from '../services';

export const BUCKET_MS = [5, 25, 100, 500, 2_500];

/** One route's requests. Adding one allocates nothing, because ingest's requests are counted too. */
export class Tally {
  readonly byStatus = new Map<number, number>();
  /** Each request is in the first bucket that it fits. The last takes the rest. */
  readonly buckets = new Float64Array(BUCKET_MS.length + 1);
  totalMs = 0;

  add(status: number, ms: number): void {
    this.byStatus.set(status, (this.byStatus.get(status) ?? 0) + 1);
    let bucket = 0;
    while (ms > (BUCKET_MS[bucket] ?? Infinity)) bucket++;
    this.buckets[bucket] = (this.buckets[bucket] ?? 0) + 1;
    this.totalMs += ms;
  }
}

export const requestTallies = perServer(() => {
  const byRoute = new Map<string, Tally>();
  return {
    byRoute,
    of(route: string): Tally {
      const tally = byRoute.get(route) ?? new Tally();
      byRoute.set(route, tally);
      return tally;
    },
  };
});
