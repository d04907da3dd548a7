import { type Device, blankProfile } from '../../../engine/state';
import type { Delivery } from '../../../model/action';
import type { TrackEntry } from './track-codec';

/** A device as the server holds it: the engine's state, and what is needed to store it with the least writing. */
export interface DeviceRecord extends Device {
  /** False until its row in `devices` is written. */
  isStored: boolean;
  /** False until its row in `device_positions` is written. */
  hasPosition: boolean;
  /** Set it after changing `profile` or `tokenHash`. Naming a new device in a task does not create it; this does. */
  profileChanged: boolean;
  tokenHash: string | null;
  /** When it last sent anything; 0 if it never has. */
  arrivedAt: number;
  /** When it last sent anything current, or 0; and the usual time between such reports, once it has made two. */
  heardAt: number;
  paceMs: number | null;
  /** As stored in `device_states`, with Infinity for none. */
  dueAt: number;
  /** Set `changed` after changing this. */
  waiting: Delivery[] | null;
  /** The stored tail: its size, when it began to arrive, and the earliest and latest times in it. */
  tailBytes: number;
  tailSince: number;
  tailFirst: number;
  tailLast: number;
  /** The lengths of its profile and its state as they were last stored, and what its cache has counted for it. */
  profileLength: number;
  stateLength: number;
  cachedBytes: number;
  /** What it sent in the turn under way. Null when it sent nothing. */
  arrivals: TrackEntry[] | null;
  /** The number of the last turn that named it. */
  turn: number;
}

export function newRecord(deviceId: string): DeviceRecord {
  return {
    profile: blankProfile(deviceId),
    newest: -1,
    fix: null,
    memory: { visits: [] },
    changed: false,
    isStored: false,
    hasPosition: false,
    profileChanged: false,
    tokenHash: null,
    arrivedAt: 0,
    heardAt: 0,
    paceMs: null,
    dueAt: Infinity,
    waiting: null,
    tailBytes: 0,
    tailSince: 0,
    tailFirst: Infinity,
    tailLast: -Infinity,
    profileLength: 0,
    stateLength: 0,
    cachedBytes: 0,
    arrivals: null,
    turn: 0,
  };
}

export function extendTail(record: DeviceRecord, entries: readonly TrackEntry[], bytes: number): void {
  record.tailBytes += bytes;
  for (const { observation } of entries) {
    record.tailFirst = Math.min(record.tailFirst, observation.time);
    record.tailLast = Math.max(record.tailLast, observation.time);
  }
}
