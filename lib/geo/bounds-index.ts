import Flatbush from 'flatbush';
import type { Bounds } from './path';
import { PointGrid } from './point-grid';

/** Finds items by their bounds, on whichever side of ±180° either was written. */
export class BoundsIndex<Item extends { bounds: Bounds }> {
  private readonly tree: Flatbush | null = null;
  /** Made when a point is first asked for. */
  private forPoints: { grid: PointGrid<Item>; rest: BoundsIndex<Item> } | undefined;

  constructor(private readonly items: readonly Item[]) {
    if (items.length === 0) return;
    this.tree = new Flatbush(items.length, 8);
    for (const { bounds } of items) this.tree.add(...bounds);
    this.tree.finish();
  }

  /** The same as `search` for a point from -180° to 180°, but faster. */
  at(lon: number, lat: number): Item[] {
    if (!this.forPoints) {
      const grid = new PointGrid(this.items);
      this.forPoints = { grid, rest: new BoundsIndex(grid.leftOut) };
    }
    return this.forPoints.grid.find(lon, lat, this.forPoints.rest.search(lon, lat, lon, lat));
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
