// Columns of numbers, as typed arrays. They are stored as they lie in memory, which is little-endian wherever Node's
// releases and the embedded database run.

export type Column = Uint32Array | Float64Array;

export function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Buffer {
  return Buffer.from(buffer, byteOffset, byteLength);
}

/** In the narrowest type that holds every value exactly. */
export function narrowed(values: ArrayLike<number>): Buffer {
  let bits = 0;
  for (let index = 0; index < values.length; index++) {
    const value = values[index] as number;
    if (value >>> 0 !== value) return bytesOf(new Float64Array(values));
    bits |= value;
  }
  if (bits >>> 8 === 0) return bytesOf(new Uint8Array(values));
  return bytesOf(bits >>> 16 === 0 ? new Uint16Array(values) : new Uint32Array(values));
}

/** Lends the same memory again and again. Hundreds of megabytes of new arrays would keep the garbage collector busy. */
export class Scratch {
  private readonly slots: ArrayBuffer[] = [];
  private next = 0;

  /** All that was lent may be written over from now on. */
  reclaim(): void {
    this.next = 0;
  }

  take(byteLength: number): ArrayBuffer {
    const slot = this.slots[this.next];
    const memory =
      slot && slot.byteLength >= byteLength ? slot : new ArrayBuffer(Math.ceil(byteLength * 1.25));
    return (this.slots[this.next++] = memory);
  }
}

/** `bytes` must lie at the start of its memory. */
export function widened({ buffer, length }: Buffer, size: number, scratch?: Scratch): Column {
  const width = length / size;
  if (width === 8) return new Float64Array(buffer, 0, size);
  if (width === 4) return new Uint32Array(buffer, 0, size);
  const column = scratch ? new Uint32Array(scratch.take(4 * size), 0, size) : new Uint32Array(size);
  column.set(width === 2 ? new Uint16Array(buffer, 0, size) : new Uint8Array(buffer, 0, size));
  return column;
}

export function joined(columns: Column[]): Column {
  const size = columns.reduce((sum, { length }) => sum + length, 0);
  const all = columns.some((each) => each instanceof Float64Array)
    ? new Float64Array(size)
    : new Uint32Array(size);
  let at = 0;
  for (const column of columns) {
    all.set(column, at);
    at += column.length;
  }
  return all;
}

/** The values at these places, in that order. */
export function picked(column: Column, places: Uint32Array): Column {
  if (column.length === 0) return column;
  const { length } = places;
  const values = column instanceof Float64Array ? new Float64Array(length) : new Uint32Array(length);
  for (let index = 0; index < length; index++) values[index] = column[places[index] as number] as number;
  return values;
}

const DIGIT_BITS = 12;
const DIGIT_MASK = 2 ** DIGIT_BITS - 1;

/** The places of the rows in order of these columns of whole numbers. A radix sort, several times faster than `sort`. */
export function orderBy(...columns: Column[]): Uint32Array {
  const size = columns[0]?.length ?? 0;
  let [order, next] = [new Uint32Array(size), new Uint32Array(size)];
  for (let row = 0; row < size; row++) order[row] = row;
  const starts = new Uint32Array(DIGIT_MASK + 2);
  for (const column of columns.toReversed()) {
    let differing = 0;
    for (let row = 0; row < size; row++) differing |= (column[row] as number) ^ (column[0] as number);
    for (let shift = 0; shift < 32 && differing >>> shift !== 0; shift += DIGIT_BITS) {
      starts.fill(0);
      for (let row = 0; row < size; row++)
        (starts[(((column[row] as number) >>> shift) & DIGIT_MASK) + 1] as number)++;
      for (let digit = 1; digit <= DIGIT_MASK; digit++)
        (starts[digit] as number) += starts[digit - 1] as number;
      for (let index = 0; index < size; index++) {
        const row = order[index] as number;
        next[(starts[((column[row] as number) >>> shift) & DIGIT_MASK] as number)++] = row;
      }
      [order, next] = [next, order];
    }
  }
  return order;
}

/** A column of whole numbers whose size is not known beforehand. */
export class GrowingColumn {
  private values = new Uint32Array(64);
  size = 0;

  push(value: number): void {
    if (this.size === this.values.length) {
      const larger = new Uint32Array(2 * this.size);
      larger.set(this.values);
      this.values = larger;
    }
    this.values[this.size++] = value;
  }

  finish(): Uint32Array {
    return this.values.subarray(0, this.size);
  }
}
