/* eslint-disable @typescript-eslint/no-non-null-assertion -- this runs for every fix and indexes within bounds */
import type { Bounds } from './path';

/** A box that covers more cells than this is left to a tree. */
const MOST_CELLS = 36;

/** So are the boxes of a crowded bucket, such as a venue's rooms among a country's stores. */
const MOST_IN_BUCKET = 64;
/** About 10 m. Smaller cells could have numbers that do not fit 32 bits. */
const SMALLEST_CELL_DEGREES = 1e-4;
/** An entry is a box and then its item's position. */
const ENTRY = 5;

function cellSize(sizes: number[]): number {
  return Math.max(SMALLEST_CELL_DEGREES, 2 * (Float64Array.from(sizes).sort()[sizes.length >> 1] ?? 0));
}

/**
 * Finds the boxes that hold a point with two reads of memory, where a tree takes one for each level. Cells are twice the
 * size of the usual box, and hashed, so that it does not matter how far apart the boxes lie.
 */
export class PointGrid<Item extends { bounds: Bounds }> {
  /** The items that it does not hold: the large, the crowded, and those that reach ±180°. */
  readonly leftOut: Item[] = [];
  private readonly cellWidth: number;
  private readonly cellHeight: number;
  private readonly mask: number;
  /** Where each bucket's entries begin, and so where the last one's end. */
  private readonly starts: Uint32Array;
  private readonly entries: Float64Array;

  constructor(private readonly items: readonly Item[]) {
    this.cellWidth = cellSize(items.map(({ bounds }) => bounds[2] - bounds[0]));
    this.cellHeight = cellSize(items.map(({ bounds }) => bounds[3] - bounds[1]));
    this.mask = 2 ** Math.ceil(Math.log2(2 * items.length + 1)) - 1;
    const starts = (this.starts = new Uint32Array(this.mask + 2));
    const placed = items.map(({ bounds }) => {
      const buckets = this.bucketsOf(bounds);
      if (buckets.some((bucket) => starts[bucket] === ENTRY * MOST_IN_BUCKET)) return [];
      for (const bucket of buckets) starts[bucket]! += ENTRY;
      return buckets;
    });
    for (let bucket = 1; bucket < starts.length; bucket++) starts[bucket]! += starts[bucket - 1]!;
    this.entries = new Float64Array(starts.at(-1)!);
    items.forEach((item, position) => {
      if (placed[position]!.length === 0) this.leftOut.push(item);
      for (const bucket of placed[position]!) {
        const at = (starts[bucket]! -= ENTRY);
        for (let side = 0; side < 4; side++) this.entries[at + side] = item.bounds[side]!;
        this.entries[at + 4] = position;
      }
    });
  }

  /** Adds the items that hold the point to `found`. */
  find(lon: number, lat: number, found: Item[]): Item[] {
    const { entries, starts } = this;
    const bucket = this.bucketOf(Math.floor(lon / this.cellWidth), Math.floor(lat / this.cellHeight));
    for (let at = starts[bucket]!; at < starts[bucket + 1]!; at += ENTRY) {
      if (
        lon >= entries[at]! &&
        lat >= entries[at + 1]! &&
        lon <= entries[at + 2]! &&
        lat <= entries[at + 3]!
      )
        found.push(this.items[entries[at + 4]!]!);
    }
    return found;
  }

  private bucketOf(column: number, row: number): number {
    return (column + (Math.imul(row, 0x9e3779b1) >>> 7)) & this.mask;
  }

  private bucketsOf([west, south, east, north]: Bounds): number[] {
    const [left, right] = [Math.floor(west / this.cellWidth), Math.floor(east / this.cellWidth)];
    const [bottom, top] = [Math.floor(south / this.cellHeight), Math.floor(north / this.cellHeight)];
    const buckets: number[] = [];
    if (west <= -180 || east >= 180 || (right - left + 1) * (top - bottom + 1) > MOST_CELLS) return buckets;
    for (let row = bottom; row <= top; row++) {
      for (let column = left; column <= right; column++) {
        const bucket = this.bucketOf(column, row);
        if (!buckets.includes(bucket)) buckets.push(bucket);
      }
    }
    return buckets;
  }
}
