// The stored form of a commit, in `commit_log.data`. Big-endian. The first byte is its kind. `FORGET` goes on with 32-bit
// keys, and the others with a record for each device that changed: a flags byte, and its id behind a 16-bit length. One
// that `MOVED` has four 64-bit floats (newest, arrived, heard, pace); then, behind a 32-bit length, the entries that it
// sent, as `track-codec.ts` packs them; and then, if it `HAS_OWN_FIX`, one more entry that holds the fix that it now has.

import { UTF8_BYTES, writeText } from '../../platform/db/binary-arrays';
import type { DeviceRecord, Whereabouts } from './record';
import { type TrackEntry, decodeTrack, endOfEntry, trackBytes, writeTrack } from './track-codec';

/** `OUTDATE_ALL` is a turn that also changed every device's state. */
export const [TURN, OUTDATE_ALL, FORGET] = [0, 1, 2] as const;

/** `HAS_SENT_FIX` spares the commonest case a copy: its fix is that of the one entry that it sent. */
const [MOVED, REWRITTEN, HAS_OWN_FIX, HAS_SENT_FIX] = [1, 2, 4, 8];
const FLOATS_BYTES = 32;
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

/** Packs what a turn did to these devices, and clears their note of it. */
export function packTurn(kind: typeof TURN | typeof OUTDATE_ALL, records: DeviceRecord[]): Buffer {
  let size = 1;
  for (const record of records) {
    size += 3 + UTF8_BYTES * record.profile.deviceId.length;
    if (record.arrivals)
      size += FLOATS_BYTES + 4 + trackBytes(record.arrivals) + trackBytes(ownFixOf(record));
  }
  const data = Buffer.allocUnsafe(size);
  const view = new DataView(data.buffer, data.byteOffset, size);
  let at = data.writeUInt8(kind);
  for (const record of records) {
    const { arrivals, isRewritten, fix } = record;
    if (!arrivals && !isRewritten) continue;
    const fixFlag = fix ? (isFixSent(record) ? HAS_SENT_FIX : HAS_OWN_FIX) : 0;
    view.setUint8(at, (arrivals ? MOVED | fixFlag : 0) | (isRewritten ? REWRITTEN : 0));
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
    record.arrivals = null;
    record.isRewritten = false;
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
  deviceId = '';
  /** Where the entries that it sent begin and end. */
  from = 0;
  to = 0;
  private flags = 0;
  private end: number;

  constructor(readonly data: Buffer) {
    this.end = data[0] === FORGET ? data.length : 1;
  }

  get hasMoved(): boolean {
    return (this.flags & MOVED) !== 0;
  }

  /** Its profile or its state was written too. */
  get isRewritten(): boolean {
    return (this.flags & REWRITTEN) !== 0;
  }

  /** With `data`, all that `whereaboutsAt` needs to come back to this device. */
  get mark(): number {
    return 16 * this.from + this.flags;
  }

  /** False after the last. */
  next(): boolean {
    const { data, end: start } = this;
    if (start >= data.length) return false;
    this.flags = data[start] as number;
    this.end = start + 3 + data.readUInt16BE(start + 1);
    this.deviceId = data.toString('utf8', start + 3, this.end);
    if (!this.hasMoved) return true;
    this.from = this.end + FLOATS_BYTES + 4;
    this.to = this.from + data.readUInt32BE(this.from - 4);
    this.end = this.flags & HAS_OWN_FIX ? endOfEntry(data, this.to) : this.to;
    return true;
  }
}

/** Of a device that moved. */
export function whereaboutsAt(data: Buffer, mark: number): Whereabouts {
  const [from, flags] = [Math.floor(mark / 16), mark % 16];
  const floats = from - 4 - FLOATS_BYTES;
  const fixAt = flags & HAS_OWN_FIX ? from + data.readUInt32BE(from - 4) : from;
  const entry = flags & (HAS_OWN_FIX | HAS_SENT_FIX) ? decodeTrack('', data, fixAt, fixAt + 1)[0] : undefined;
  const paceMs = data.readDoubleBE(floats + 24);
  return {
    newest: data.readDoubleBE(floats),
    fix: entry?.observation.fix ?? null,
    arrivedAt: data.readDoubleBE(floats + 8),
    heardAt: data.readDoubleBE(floats + 16),
    paceMs: Number.isNaN(paceMs) ? null : paceMs,
  };
}
