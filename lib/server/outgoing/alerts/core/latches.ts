/** Something that keeps an alert from firing again. */
export interface Latch {
  /** `held RULE ZONE DEVICE` while a rule without coalescence holds; else `group NAME`, or `own RULE ZONE DEVICE`. Other kinds pace what staff are sent. */
  key: string;
  time: number;
  deviceId: string | null;
}

/** All that rules remember. It notes what changed, so that a caller can store just that. */
export class Latches {
  private readonly latches: Map<string, Latch>;
  private readonly changed = new Set<string>();

  constructor(stored: Latch[] = []) {
    this.latches = new Map(stored.map((latch) => [latch.key, latch]));
  }

  timeOf(key: string): number | undefined {
    return this.latches.get(key)?.time;
  }

  set(latch: Latch): void {
    this.latches.set(latch.key, latch);
    this.changed.add(latch.key);
  }

  release(key: string): void {
    if (this.latches.delete(key)) this.changed.add(key);
  }

  releaseWhere(isSpent: (latch: Latch) => boolean): void {
    for (const latch of this.latches.values()) if (isSpent(latch)) this.release(latch.key);
  }

  takeChanges(): { set: Latch[]; released: string[] } {
    const keys = [...this.changed];
    this.changed.clear();
    return {
      set: keys.flatMap((key) => this.latches.get(key) ?? []),
      released: keys.filter((key) => !this.latches.has(key)),
    };
  }
}
