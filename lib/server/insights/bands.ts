import type { Band } from '../../model/insights';
import { SECOND_MS } from '../../model/time';

/** Counts durations by band. Each band includes its start. */
export class Bands {
  private readonly counts: number[];

  constructor(private readonly edgesSeconds: number[]) {
    this.counts = new Array<number>(edgesSeconds.length + 1).fill(0);
  }

  add(ms: number): void {
    const { edgesSeconds: edges, counts } = this;
    let band = 0;
    while (band < edges.length && ms >= (edges[band] as number) * SECOND_MS) band++;
    (counts[band] as number)++;
  }

  list(): Band[] {
    const edges = this.edgesSeconds;
    return this.counts.map((visits, band) => ({
      fromSeconds: edges[band - 1] ?? 0,
      toSeconds: edges[band] ?? null,
      visits,
    }));
  }
}
