import { type Column, joined, orderBy, picked } from './columns';

/** The low bits of a row's key hold its rank, which orders the rows of one millisecond. */
export const RANK_BITS = 2;
export const RANK_MASK = 2 ** RANK_BITS - 1;

/** Movements or decisions, in columns. One that the reader did not ask for is empty. */
export interface Rows {
  start: number;
  /** Milliseconds since `start`, shifted left, plus the rank. */
  keys: Column;
  /** Their ids. */
  zones: Column;
  /** Their numbers. */
  devices: Column;
  amounts: Column;
  /** Those of the events or decisions. */
  ids: Column;
}

type ColumnName = Exclude<keyof Rows, 'start'>;

export function rowsFrom(start: number, make: (name: ColumnName) => Column): Rows {
  const [keys, zones, devices] = [make('keys'), make('zones'), make('devices')];
  return { start, keys, zones, devices, amounts: make('amounts'), ids: make('ids') };
}

export const timeAt = ({ start, keys }: Rows, row: number): number =>
  start + ((keys[row] as number) >>> RANK_BITS);

/** They must have the same start. */
export function together(all: Rows[]): Rows {
  const first = all[0] as Rows;
  return all.length === 1 ? first : rowsFrom(first.start, (name) => joined(all.map((rows) => rows[name])));
}

const rowsAt = (rows: Rows, places: Uint32Array): Rows =>
  rowsFrom(rows.start, (name) => picked(rows[name], places));

export function rowsWhere(rows: Rows, isKept: (row: number) => boolean): Rows {
  const places = new Uint32Array(rows.keys.length);
  let size = 0;
  for (let row = 0; row < places.length; row++) if (isKept(row)) places[size++] = row;
  return size === places.length ? rows : rowsAt(rows, places.subarray(0, size));
}

/** `mask` is by zone id, and 1 for those to keep. */
export function rowsInZones(rows: Rows, mask: Uint8Array): Rows {
  const { zones } = rows;
  const places = new Uint32Array(zones.length);
  let size = 0;
  for (let row = 0; row < zones.length; row++) {
    // Adding, in place of a branch that the processor cannot predict.
    places[size] = row;
    size += mask[zones[row] as number] ?? 0;
  }
  return rowsAt(rows, places.subarray(0, size));
}

/** By key, then zone, so that the order does not depend on how the rows arrived. */
export const inOrder = (rows: Rows): Rows => rowsAt(rows, orderBy(rows.keys, rows.zones));
