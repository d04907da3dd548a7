import { setImmediate } from 'node:timers/promises';
import { type Tx, rowsOf } from '../../platform/db/database';
import { presenceAfter } from '../../tracking/membership/member-sql';
import type { Span } from './calendar';
import { Scratch } from './columns';
import type { Cursor } from './cursor';
import { type Extra, readPacks } from './packs';
import { type Rows, inOrder, rowsFrom, rowsInZones, rowsWhere, timeAt, together } from './rows';
import { MOVEMENTS, packLengthMs, packStart } from './sources';

/** Numbers an app's zones from 1 in order of id, the deleted included. 0 is for a decision that had no zone. */
export interface Zones {
  ids: number[];
  names: string[];
  /** By id. */
  numbers: Uint32Array;
}

async function readZones(tx: Tx, appId: string): Promise<Zones> {
  const [row] = await rowsOf<{ ids: number[] | null; names: string[] | null }>(
    tx,
    'select json_agg(id order by id) as ids, json_agg(name order by id) as names from zones where app_id = $1',
    [appId],
  );
  const ids = [0, ...(row?.ids ?? [])];
  const numbers = new Uint32Array((ids.at(-1) as number) + 1);
  for (const [number, id] of ids.entries()) numbers[id] = number;
  return { ids, names: ['No zone', ...(row?.names ?? [])], numbers };
}

/** One app's rollups, as a transaction sees them. Nothing else can be asked of it in the middle of a scan. */
export class History {
  private constructor(
    readonly tx: Tx,
    readonly cursor: Cursor,
    readonly zones: Zones,
  ) {}

  static async open(tx: Tx, cursor: Cursor): Promise<History> {
    return new History(tx, cursor, await readZones(tx, cursor.appId));
  }

  /** Every device's number is below this. */
  get deviceCount(): number {
    return this.cursor.deviceCount;
  }

  /** To select from in place of `presence`: who was inside after the last event that the packs hold. */
  get presence(): string {
    const { appId, event } = this.cursor;
    return presenceAfter(`app_id = ${Number(appId)}`, String(event.packedLast));
  }

  named(zone: number): { zoneId: string; name: string } {
    return { zoneId: String(this.zones.ids[zone]), name: this.zones.names[zone] as string };
  }

  /** By zone id, 1 if it is one of these. */
  zoneMask(zoneIds: string[]): Uint8Array {
    const mask = new Uint8Array(this.zones.numbers.length);
    for (const id of zoneIds) mask[Number(id)] = 1;
    return mask;
  }

  /** The rows of a span, a pack at a time, in no order within an hour or day. Each lasts until the next is asked for. */
  async *scan(source: number, { start, end }: Span, extras: Extra[], where = 'true'): AsyncGenerator<Rows> {
    const within = `source = ${source} and start >= '${packStart(source, start)}' and start < '${end}' and ${where}`;
    for await (const { rows } of readPacks(this.tx, this.cursor.appId, within, extras, new Scratch())) {
      const isWhole = rows.start >= start && rows.start + packLengthMs(source) <= end;
      yield isWhole ? rows : rowsWhere(rows, (row) => timeAt(rows, row) >= start && timeAt(rows, row) < end);
      if (rows.keys.length > 1_000) await setImmediate();
    }
  }

  /** The movements of a span in order, an hour at a time. `mask` keeps them to some zones. */
  async *movements(span: Span, mask?: Uint8Array): AsyncGenerator<Rows> {
    let hour: Rows[] = [];
    for await (const rows of this.scan(MOVEMENTS, span, ['amounts'])) {
      if (hour[0] && hour[0].start !== rows.start) {
        yield inOrder(together(hour));
        hour = [];
      }
      hour.push(mask ? rowsInZones(rows, mask) : rowsFrom(rows.start, (name) => rows[name].slice()));
    }
    if (hour.length > 0) yield inOrder(together(hour));
  }
}
