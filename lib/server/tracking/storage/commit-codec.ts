// The stored form of a commit, in `commit_log.data`. Big-endian. The first byte is its kind. `FORGET` goes on with 32-bit
// keys, and the others with a record for each device that changed: a flags byte, and its id behind a 16-bit length. One
// that `MOVED` has four 64-bit floats (newest, arrived, heard, pace); then, behind a 32-bit length, the entries that it
// sent, as `track-codec.ts` packs them; and then, if it `HAS_OWN_FIX`, one more entry that holds the fix that it now has.
// One that `HAS_STATE` ends with `[dueAt, memory, waiting]`, as JSON behind a 32-bit length.

import type { Memory } from '../../../engine/state';
import type { Delivery } from '../../../model/action';
import { UTF8_BYTES, writeText } from '../../platform/db/binary-arrays';
import type { DeviceRecord, Whereabouts } from './record';
import { type TrackEntry, endOfEntry, fixOfEntry, trackBytes, writeTrack } from './track-codec';

/** `OUTDATE_ALL` is a turn that also changed every device's state. */
export const [TURN, OUTDATE_ALL, FORGET] = [0, 1, 2] as const;

/** `HAS_SENT_FIX` spares the commonest case a copy: its fix is that of the one entry that it sent. */
const [MOVED, REWRITTEN, HAS_OWN_FIX, HAS_SENT_FIX, HAS_STATE] = [1, 2, 4, 8, 16];
const FLOATS_BYTES = 32;
const STATE_FRAME_BYTES = 40;
const NOTHING: TrackEntry[] = [];

function isFixSent({ fix, arrivals }: DeviceRecord): boolean {
  const sent = arrivals?.length === 1 ? arrivals[0]?.observation.fix : undefined;
  if (!sent || sent.time !== fix?.time) return false;
  const isSamePlace = sent.lon === fix.lon && sent.lat === fix.lat && sent.floor === fix.floor;
  return (
    isSamePlace && sent.accuracy === fix.accuracy && sent.speed === fix.speed && sent.battery === fix.battery
  );
}

function ownFixOf(record: DeviceRecord): TrackEntry[] {
  const { fix } = record;
  return !fix || isFixSent(record)
    ? NOTHING
    : [{ observation: { deviceId: '', time: fix.time, fix }, isLate: false }];
}

/**
 * Packs what a turn did to these devices, and clears their note of it. `withStates` spares other servers a query for each
 * device that entered or left a zone here.
 */
export function packTurn(
  kind: typeof TURN | typeof OUTDATE_ALL,
  records: DeviceRecord[],
  withStates: boolean,
): Buffer {
  let size = 1;
  for (const record of records) {
    if (withStates && record.newState) size += STATE_FRAME_BYTES + UTF8_BYTES * record.stateLength;
    size += 3 + UTF8_BYTES * record.profile.deviceId.length;
    if (record.arrivals)
      size += FLOATS_BYTES + 4 + trackBytes(record.arrivals) + trackBytes(ownFixOf(record));
  }
  const data = Buffer.allocUnsafe(size);
  const view = new DataView(data.buffer, data.byteOffset, size);
  let at = data.writeUInt8(kind);
  for (const record of records) {
    const { arrivals, hasNewProfile, newState, fix } = record;
    if (!arrivals && !hasNewProfile && !newState) continue;
    const state = withStates && !hasNewProfile && newState;
    const writtenFlag = state ? HAS_STATE : hasNewProfile || newState ? REWRITTEN : 0;
    const fixFlag = fix ? (isFixSent(record) ? HAS_SENT_FIX : HAS_OWN_FIX) : 0;
    view.setUint8(at, (arrivals ? MOVED | fixFlag : 0) | writtenFlag);
    const idBytes = writeText(record.profile.deviceId, data, at + 3);
    view.setUint16(at + 1, idBytes);
    at += 3 + idBytes;
    if (arrivals) {
      view.setFloat64(at, record.newest);
      view.setFloat64(at + 8, record.arrivedAt);
      view.setFloat64(at + 16, record.heardAt);
      view.setFloat64(at + 24, record.paceMs ?? NaN);
      const start = at + FLOATS_BYTES + 4;
      at = writeTrack(arrivals, view, start);
      view.setUint32(start - 4, at - start);
      at = writeTrack(ownFixOf(record), view, at);
    }
    if (state) {
      const bytes = data.write(`[${JSON.stringify(record.dueAt)},${state.memory},${state.waiting}]`, at + 4);
      at = data.writeUInt32BE(bytes, at) + bytes;
    }
    record.arrivals = record.newState = null;
    record.hasNewProfile = false;
  }
  return data.subarray(0, at);
}

/** A commit that wrote by hand, after which no cache may keep the devices with these keys. */
export function packForgetting(keys: number[]): Buffer {
  const data = Buffer.alloc(1 + 4 * keys.length, FORGET);
  for (const [index, key] of keys.entries()) data.writeInt32BE(key, 1 + 4 * index);
  return data;
}

export function forgottenKeys(data: Buffer): Set<number> {
  const keys = new Set<number>();
  for (let at = 1; at < data.length; at += 4) keys.add(data.readInt32BE(at));
  return keys;
}

/** Steps through a commit's devices, decoding no more than is asked for. */
export class CommitReader {
  /** Where this device's record begins. */
  start = 0;
  /** Where the entries that it sent begin and end. */
  from = 0;
  to = 0;
  private flags = 0;
  private idEnd = 0;
  private stateStart = 0;
  private end: number;

  constructor(readonly data: Buffer) {
    this.end = data[0] === FORGET ? data.length : 1;
  }

  get deviceId(): string {
    return this.data.toString('utf8', this.start + 3, this.idEnd);
  }

  /** The same for the same id, and far cheaper than the id itself. */
  get idHash(): number {
    let value = 0;
    for (let at = this.start + 3; at < this.idEnd; at++)
      value = Math.imul(value ^ (this.data[at] as number), 0x9e3779b1);
    return value >>> 0;
  }

  get hasMoved(): boolean {
    return (this.flags & MOVED) !== 0;
  }

  /** Its profile or its state was written too, and is not here. */
  get isRewritten(): boolean {
    return (this.flags & REWRITTEN) !== 0;
  }

  /** False after the last. */
  next(): boolean {
    if (this.end >= this.data.length) return false;
    this.goTo(this.end);
    return true;
  }

  goTo(start: number): this {
    const { data } = this;
    this.start = start;
    this.flags = data[start] as number;
    this.end = this.idEnd = start + 3 + data.readUInt16BE(start + 1);
    if (this.hasMoved) {
      this.from = this.end + FLOATS_BYTES + 4;
      this.to = this.from + data.readUInt32BE(this.from - 4);
      this.end = this.flags & HAS_OWN_FIX ? endOfEntry(data, this.to) : this.to;
    }
    this.stateStart = this.end + 4;
    if (this.flags & HAS_STATE) this.end = this.stateStart + data.readUInt32BE(this.end);
    return this;
  }

  hasId(id: Buffer): boolean {
    const from = this.start + 3;
    if (this.idEnd - from !== id.length) return false;
    for (let at = 0; at < id.length; at++) if (id[at] !== this.data[from + at]) return false;
    return true;
  }

  idBytes(): Buffer {
    return this.data.subarray(this.start + 3, this.idEnd);
  }

  /** Of a device that moved. */
  whereabouts(): Whereabouts {
    const { data, flags, idEnd: floats } = this;
    const paceMs = data.readDoubleBE(floats + 24);
    const hasFix = flags & (HAS_OWN_FIX | HAS_SENT_FIX);
    return {
      newest: data.readDoubleBE(floats),
      fix: (hasFix && fixOfEntry(data, flags & HAS_OWN_FIX ? this.to : this.from)) || null,
      arrivedAt: data.readDoubleBE(floats + 8),
      heardAt: data.readDoubleBE(floats + 16),
      paceMs: Number.isNaN(paceMs) ? null : paceMs,
    };
  }

  /** Gives the record the state that is here, if there is one. */
  copyStateTo(record: DeviceRecord): boolean {
    if (!(this.flags & HAS_STATE)) return false;
    const text = this.data.toString('utf8', this.stateStart, this.end);
    const [dueAt, memory, waiting] = JSON.parse(text) as [number | null, Memory, Delivery[] | null];
    record.dueAt = dueAt ?? Infinity;
    record.memory = memory;
    record.waiting = waiting;
    record.stateLength = text.length;
    return true;
  }
}
