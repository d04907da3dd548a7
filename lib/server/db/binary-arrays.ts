// PostgreSQL's binary form of one-dimensional arrays, for `unnest($1::float8[], …)`. The driver sends a Buffer
// as it is, which spares both ends from printing and parsing every number of every fix.

const HEADER_BYTES = 20;
const POSTGRES_EPOCH_MS = Date.UTC(2000, 0, 1);
const TYPE_IDS = { bytea: 17, int8: 20, text: 25, float8: 701, timestamptz: 1184 };

type Maybe<Value> = Value | null | undefined;

function encode<Row, Value>(
  typeId: number,
  rows: readonly Row[],
  pick: (row: Row, index: number) => Maybe<Value>,
  mostBytes: (value: Value) => number,
  write: (value: Value, offset: number, view: DataView, buffer: Buffer) => number,
): Buffer {
  const values = rows.map(pick);
  let size = HEADER_BYTES;
  for (const value of values) size += 4 + (value == null ? 0 : mostBytes(value));
  const buffer = Buffer.allocUnsafe(size);
  const view = new DataView(buffer.buffer, buffer.byteOffset, size);
  // Dimensions, may hold nulls, element type, length, first index.
  [1, 1, typeId, values.length, 1].forEach((word, index) => view.setInt32(index * 4, word));
  let offset = HEADER_BYTES;
  for (const value of values) {
    const length = value == null ? -1 : write(value, offset + 4, view, buffer);
    view.setInt32(offset, length);
    offset += 4 + Math.max(0, length);
  }
  return buffer.subarray(0, offset);
}

function writeInt64(value: number, offset: number, view: DataView): number {
  const high = Math.floor(value / 2 ** 32);
  view.setInt32(offset, high);
  view.setUint32(offset + 4, value - high * 2 ** 32);
  return 8;
}

function writeFloat(value: number, offset: number, view: DataView): number {
  view.setFloat64(offset, value);
  return 8;
}

function writeText(value: string, offset: number, _view: DataView, buffer: Buffer): number {
  if (value.length > 40) return buffer.write(value, offset);
  // Ids are short and nearly always ASCII, where a loop beats the call into C++.
  for (let i = 0; i < value.length; i++) {
    const code = value.charCodeAt(i);
    if (code > 127) return buffer.write(value, offset);
    buffer[offset + i] = code;
  }
  return value.length;
}

const eightBytes = (): number => 8;

type Column<Value> = <Row>(rows: readonly Row[], pick: (row: Row, index: number) => Maybe<Value>) => Buffer;

export const texts: Column<string> = (rows, pick) =>
  encode(TYPE_IDS.text, rows, pick, (text) => text.length * 3, writeText);

export const floats: Column<number> = (rows, pick) =>
  encode(TYPE_IDS.float8, rows, pick, eightBytes, writeFloat);

export const integers: Column<number> = (rows, pick) =>
  encode(TYPE_IDS.int8, rows, pick, eightBytes, writeInt64);

/** From epoch milliseconds. */
export const instants: Column<number> = (rows, pick) =>
  encode(TYPE_IDS.timestamptz, rows, pick, eightBytes, (time, offset, view) =>
    writeInt64((time - POSTGRES_EPOCH_MS) * 1_000, offset, view),
  );

export const byteStrings: Column<Uint8Array> = (rows, pick) =>
  encode(
    TYPE_IDS.bytea,
    rows,
    pick,
    (bytes) => bytes.length,
    (bytes, offset, _view, buffer) => {
      buffer.set(bytes, offset);
      return bytes.length;
    },
  );
