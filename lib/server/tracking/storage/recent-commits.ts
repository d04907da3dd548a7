import { SECOND_MS } from '../../../model/time';

const MOST_BYTES = 128 * 2 ** 20;
/** By then a checkpoint has passed them, here or on another server. */
const KEPT_MS = 20 * SECOND_MS;

/**
 * The data of the commits that this process has lately made or followed, by their `writer`, which no two share. It spares
 * a checkpoint from reading them back. The log alone says which commits there are, so any of this may be dropped.
 */
class RecentCommits {
  private readonly byWriter = new Map<number, { data: Buffer; keptAt: number }>();
  private bytes = 0;

  keep(writer: number, data: Buffer): void {
    if (this.bytes + data.length > MOST_BYTES || this.byWriter.has(writer)) return;
    this.byWriter.set(writer, { data, keptAt: Date.now() });
    this.bytes += data.length;
  }

  take(writer: number): Buffer | undefined {
    const data = this.byWriter.get(writer)?.data;
    this.byWriter.delete(writer);
    this.bytes -= data?.length ?? 0;
    return data;
  }

  dropOld(): void {
    for (const [writer, { keptAt }] of this.byWriter) {
      if (Date.now() - keptAt < KEPT_MS) return;
      this.take(writer);
    }
  }
}

export const recentCommits = new RecentCommits();
