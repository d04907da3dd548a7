import { type Device, blankProfile, newDevice } from '../engine/state';
import type { DeviceRules } from '../model/sdk';
import type { Emitter } from './emitter';
import type { Entry } from './queue';
import type { Anchor } from './stays';
import type { KeyValueStorage, MonitoredZone, SentNotification } from './types';

/** What outlives the app's process. It is stored as JSON, so its shape is a promise. */
export interface State {
  isEnabled: boolean;
  /** Made up before registering. The id in `device` is empty until the server has taken it. */
  token: string | null;
  device: Device;
  /** When the newest observation was made, by the wall clock. */
  arrivedAt: number;
  queue: Entry[];
  /** The latest firings that the app was given, so that none is given twice. */
  seen: string[];
  notifications: SentNotification[];
  /** The zones that the app has been told it is in. */
  entered: MonitoredZone[];
  anchor: Anchor | null;
}

export interface Download {
  rules: DeviceRules;
  etag: string;
  version: number;
  checkedAt: number;
}

function blankState(): State {
  return {
    isEnabled: false,
    token: null,
    device: newDevice(blankProfile('')),
    arrivedAt: 0,
    queue: [],
    seen: [],
    notifications: [],
    entered: [],
    anchor: null,
  };
}

/** The rules are large and seldom change, so they have a key of their own. */
export class Store {
  state = blankState();
  download: Download | null = null;
  private writing = Promise.resolve();
  private readonly unsaved = new Set<'state' | 'download'>();

  constructor(
    private readonly storage: KeyValueStorage,
    private readonly prefix: string,
    private readonly events: Emitter,
  ) {}

  async load(): Promise<void> {
    this.state = { ...this.state, ...(await this.read<State>('state')) };
    this.download = await this.read<Download>('download');
  }

  clear(kept?: Partial<State>): Promise<void> {
    this.state = { ...blankState(), ...kept };
    this.download = null;
    void this.save('download');
    return this.save();
  }

  /** Saves that are asked for before the next write begins share it. */
  save(part: 'state' | 'download' = 'state'): Promise<void> {
    if (this.unsaved.has(part)) return this.writing;
    this.unsaved.add(part);
    return (this.writing = this.writing.then(async () => {
      this.unsaved.delete(part);
      try {
        await this.storage.setItem(`${this.prefix}:${part}`, JSON.stringify(this[part]));
      } catch (error) {
        this.events.fail(error, 'storage_failed');
      }
    }));
  }

  /** A storage that fails is left to throw: starting afresh would overwrite a token that may still be there. */
  private async read<Value>(part: string): Promise<Value | null> {
    const text = await this.storage.getItem(`${this.prefix}:${part}`);
    try {
      return JSON.parse(text ?? 'null') as Value | null;
    } catch {
      this.events.log(`The stored ${part} is damaged, and was dropped.`);
      return null;
    }
  }
}
