import { hash } from '../../../engine/hash';
import { type Device, blankProfile } from '../../../engine/state';
import { rememberFix } from '../../../engine/take-fix';
import type { Delivery } from '../../../model/action';
import type { TrackEntry } from './track-codec';

/** What the commit log says of a device that has reported, and `device_positions` later keeps. */
export interface Whereabouts extends Pick<Device, 'newest' | 'fix'> {
  /** When it last sent anything; 0 if it never has. */
  arrivedAt: number;
  /** When it last sent anything current, or 0; and the usual time between such reports, once it has made two. */
  heardAt: number;
  paceMs: number | null;
}

export function setWhereabouts(to: Whereabouts, from: Whereabouts): void {
  to.newest = from.newest;
  if (from.fix) rememberFix(to, from.fix);
  else to.fix = null;
  to.arrivedAt = from.arrivedAt;
  to.heardAt = from.heardAt;
  to.paceMs = from.paceMs;
}

/** The JSON of a row of `device_states`. */
export interface StoredState {
  memory: string;
  waiting: string | null;
}

/** A device as the server holds it: the engine's state, and what is needed to store it with the least writing. */
export interface DeviceRecord extends Device, Whereabouts {
  /** Stands for its id in the commit log's `keys`. */
  key: number;
  /** False until its row in `devices` is written. */
  isStored: boolean;
  /** Only its whereabouts can be trusted. The rest must be read again. */
  isOutdated: boolean;
  /** Set it after changing `profile` or `tokenHash`. Naming a new device in a task does not create it; this does. */
  profileChanged: boolean;
  tokenHash: string | null;
  /** When its very first observation arrived, if that was since it was loaded. */
  firstArrivedAt: number;
  /** As stored in `device_states`, with Infinity for none. */
  dueAt: number;
  /** Set `changed` after changing this. */
  waiting: Delivery[] | null;
  /** The lengths of its profile and its state as they were last stored, and what its cache has counted for it. */
  profileLength: number;
  stateLength: number;
  cachedBytes: number;
  /** What it sent in the turn under way. Null when it sent nothing. */
  arrivals: TrackEntry[] | null;
  /** What else the turn under way writes of it. */
  hasNewProfile: boolean;
  newState: StoredState | null;
  /** The number of the last turn that named it. */
  turn: number;
}

export const keyOf = (deviceId: string): number => hash(deviceId) | 0;

export function newRecord(deviceId: string): DeviceRecord {
  return {
    profile: blankProfile(deviceId),
    newest: -1,
    fix: null,
    memory: { visits: [] },
    changed: false,
    key: keyOf(deviceId),
    isStored: false,
    isOutdated: false,
    profileChanged: false,
    tokenHash: null,
    arrivedAt: 0,
    heardAt: 0,
    paceMs: null,
    firstArrivedAt: 0,
    dueAt: Infinity,
    waiting: null,
    profileLength: 0,
    stateLength: 0,
    cachedBytes: 0,
    arrivals: null,
    hasNewProfile: false,
    newState: null,
    turn: 0,
  };
}
