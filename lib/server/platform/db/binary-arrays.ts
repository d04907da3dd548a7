// PostgreSQL's binary form of one-dimensional arrays, for `unnest($1::float8[])`. The driver sends a Buffer
// as it is, which spares both ends from printing and parsing every number of every fix.

const HEADER_BYTES = 20;
const POSTGRES_EPOCH_MS = Date.UTC(2000, 0, 1);
const TYPE_IDS = { bytea: 17, int8: 20, int4: 23, text: 25, float8: 701, timestamptz: 1184 };

type Maybe<Value> = Value | null | undefined;

/** Returns how many bytes it took. Ids are short and nearly always ASCII, where a loop beats the call into C++. */
export function writeText(value: string, buffer: Buffer, start: number): number {
  let copied = 0;
  if (value.length <= 40) {
    for (; copied < value.length && value.charCodeAt(copied) < 128; copied++)
      buffer[start + copied] = value.charCodeAt(copied);
  }
  return copied === value.length ? copied : buffer.write(value, start);
}

/** Takes exactly `length` values of its type, one call each. */
export class BinaryArray {
  private readonly buffer: Buffer;
  private readonly view: DataView;
  private offset = HEADER_BYTES;

  /** `contentBytes` is at least what the values take together; it need only be given for text and bytes. */
  constructor(type: keyof typeof TYPE_IDS, length: number, contentBytes = 8 * length) {
    this.buffer = Buffer.allocUnsafe(HEADER_BYTES + 4 * length + contentBytes);
    this.view = new DataView(this.buffer.buffer, this.buffer.byteOffset, this.buffer.length);
    // Dimensions, may hold nulls, element type, length, first index.
    [1, 1, TYPE_IDS[type], length, 1].forEach((word, index) => this.view.setInt32(index * 4, word));
  }

  float(value: Maybe<number>): void {
    if (value == null) return this.end(-1);
    this.view.setFloat64(this.offset + 4, value);
    this.end(8);
  }

  integer(value: number): void {
    const high = Math.floor(value / 2 ** 32);
    this.view.setInt32(this.offset + 4, high);
    this.view.setUint32(this.offset + 8, value - high * 2 ** 32);
    this.end(8);
  }

  int32(value: number): void {
    this.view.setInt32(this.offset + 4, value);
    this.end(4);
  }

  /** From epoch milliseconds. */
  instant(time: Maybe<number>): void {
    if (time == null) this.end(-1);
    else this.integer((time - POSTGRES_EPOCH_MS) * 1_000);
  }

  text(value: Maybe<string>): void {
    if (value == null) return this.end(-1);
    this.end(writeText(value, this.buffer, this.offset + 4));
  }

  bytes(value: Buffer): void {
    this.end(value.copy(this.buffer, this.offset + 4));
  }

  finish(): Buffer {
    return this.buffer.subarray(0, this.offset);
  }

  /** Each value is preceded by its length, and a null is a length of -1. */
  private end(length: number): void {
    this.view.setInt32(this.offset, length);
    this.offset += 4 + Math.max(0, length);
  }
}

/** The most bytes of UTF-8 that one UTF-16 unit can take. */
export const UTF8_BYTES = 3;

type Column<Value> = <Row>(rows: readonly Row[], pick: (row: Row) => Value) => Buffer;

export const texts: Column<Maybe<string>> = (rows, pick) => {
  const values = rows.map(pick);
  const units = values.reduce((sum, value) => sum + (value?.length ?? 0), 0);
  const array = new BinaryArray('text', rows.length, units * UTF8_BYTES);
  for (const value of values) array.text(value);
  return array.finish();
};

export const floats: Column<Maybe<number>> = (rows, pick) => {
  const array = new BinaryArray('float8', rows.length);
  for (const row of rows) array.float(pick(row));
  return array.finish();
};

export const integers: Column<number> = (rows, pick) => {
  const array = new BinaryArray('int8', rows.length);
  for (const row of rows) array.integer(pick(row));
  return array.finish();
};

export const int32s: Column<number> = (rows, pick) => {
  const array = new BinaryArray('int4', rows.length);
  for (const row of rows) array.int32(pick(row));
  return array.finish();
};

export const blobs: Column<Buffer> = (rows, pick) => {
  const values = rows.map(pick);
  const array = new BinaryArray(
    'bytea',
    rows.length,
    values.reduce((sum, { length }) => sum + length, 0),
  );
  for (const value of values) array.bytes(value);
  return array.finish();
};

export const instants: Column<Maybe<number>> = (rows, pick) => {
  const array = new BinaryArray('timestamptz', rows.length);
  for (const row of rows) array.instant(pick(row));
  return array.finish();
};
