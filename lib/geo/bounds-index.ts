import Flatbush from 'flatbush';
import type { Bounds } from './path';

/** Finds items by their bounds, on whichever side of ±180° either was written. */
export class BoundsIndex<Item extends { bounds: Bounds }> {
  private readonly tree: Flatbush | null = null;

  constructor(private readonly items: readonly Item[]) {
    if (items.length === 0) return;
    this.tree = new Flatbush(items.length, 8);
    for (const { bounds } of items) this.tree.add(...bounds);
    this.tree.finish();
  }

  search(west: number, south: number, east: number, north: number): Item[] {
    const { tree } = this;
    if (!tree) return [];
    let found = tree.search(west, south, east, north);
    if (west + 360 <= tree.maxX || east - 360 >= tree.minX) {
      const repeats = [360, -360].flatMap((shift) => tree.search(west + shift, south, east + shift, north));
      found = [...new Set([...found, ...repeats])];
    }
    return found.map((index) => this.items[index] as Item);
  }
}
