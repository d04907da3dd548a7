import type { Recall } from '../../../engine/recall';
import type { Db } from '../../platform/db/database';
import { CommitReader, FORGET, OUTDATE_ALL, forgottenKeys } from '../storage/commit-codec';
import { hasStaleHistory, refreshHistory } from '../storage/history';
import { loadCheckpointed } from '../storage/load-devices';
import { type DeviceRecord, newRecord, setWhereabouts } from '../storage/record';
import type { CacheBudget } from './cache-budget';

/** What a plain device takes, and what each character of its stored JSON adds to that once it is objects. */
const PLAIN_BYTES = 800;
const BYTES_PER_CHARACTER = 3;

/** The devices that the tasks of one turn named. */
export interface NamedDevices {
  /** Each once, and each marked with `turn`. */
  records: DeviceRecord[];

  turn: number;
  /** Holds them, among others. */
  byId: ReadonlyMap<string, DeviceRecord>;
  hasWaiting: boolean;
}

/**
 * The devices of one app, kept current by following the commit log. It holds every device that has moved since the last
 * checkpoint, since for those the tables are behind.
 */
export class DeviceCache {
  private readonly byId = new Map<string, DeviceRecord>();
  private turns = 0;
  private bytes = 0;

  constructor(
    private readonly appId: string,
    private readonly budget: CacheBudget,
  ) {}

  get isOverBudget(): boolean {
    return this.bytes > this.budget.allowanceFor(this.bytes);
  }

  /** As it was at the lane's last look, which may be long ago. */
  peek(deviceId: string): DeviceRecord | undefined {
    return this.byId.get(deviceId);
  }

  records(): Iterable<DeviceRecord> {
    return this.byId.values();
  }

  clear(): void {
    this.byId.clear();
    this.count(-this.bytes);
    this.budget.users.delete(this);
  }

  /** Call it once a turn has been written, which is when its devices' sizes are known. */
  weigh(records: DeviceRecord[]): void {
    let gained = 0;
    for (const record of records) {
      const bytes = PLAIN_BYTES + BYTES_PER_CHARACTER * (record.profileLength + record.stateLength);
      gained += bytes - record.cachedBytes;
      record.cachedBytes = bytes;
    }
    this.count(gained);
    this.budget.users.add(this);
  }

  /** Queries only for devices that are not held, are outdated, or whose history the rules have outgrown. */
  async take(db: Db, recall: Recall, idLists: (readonly string[])[]): Promise<NamedDevices> {
    const { byId } = this;
    const named: NamedDevices = { records: [], turn: ++this.turns, byId, hasWaiting: false };
    const missing = new Set<string>();
    const stale: DeviceRecord[] = [];
    const add = (record: DeviceRecord): void => {
      record.turn = named.turn;
      named.records.push(record);

      named.hasWaiting ||= record.waiting !== null;
      if (hasStaleHistory(record, recall)) stale.push(record);
    };
    for (const ids of idLists) {
      for (const id of ids) {
        const record = byId.get(id);
        if (!record || record.isOutdated) missing.add(id);
        else if (record.turn !== named.turn) add(record);
      }
    }
    for (const loaded of missing.size > 0 ? await loadCheckpointed(db, this.appId, [...missing]) : []) {
      const held = byId.get(loaded.profile.deviceId);
      if (held) {
        setWhereabouts(loaded, held);
        Object.assign(held, loaded, { cachedBytes: held.cachedBytes });
      } else byId.set(loaded.profile.deviceId, loaded);
      add(held ?? loaded);
    }
    if (stale.length > 0) await refreshHistory(db, this.appId, recall, stale);
    return named;
  }

  /** Takes in a commit that this cache had no part in. */
  follow(data: Buffer): void {
    if (data[0] === OUTDATE_ALL) this.outdateAll();
    if (data[0] === FORGET) {
      const keys = forgottenKeys(data);
      for (const record of this.byId.values()) if (keys.has(record.key)) this.drop(record);
    }
    for (const reader = new CommitReader(data); reader.next();) {
      const { deviceId, hasMoved } = reader;
      const record = this.byId.get(deviceId) ?? (hasMoved ? this.addOutline(deviceId) : null);
      if (!record) continue;
      if (hasMoved) setWhereabouts(record, reader.whereabouts());
      record.isOutdated ||= reader.isRewritten;
      if (!record.isOutdated && reader.copyStateTo(record)) this.weigh([record]);
    }
  }

  outdateAll(): void {
    for (const record of this.byId.values()) record.isOutdated = true;
  }

  /** Those loaded first go. Call it only while the checkpoint is level with the log. */
  evict(): void {
    const allowance = this.budget.allowanceFor(this.bytes);
    for (const record of this.byId.values()) {
      if (this.bytes <= 0.8 * allowance) return;
      this.drop(record);
    }
  }

  /** A record to hold a device's whereabouts until the rest of it is wanted. */
  private addOutline(deviceId: string): DeviceRecord {
    const record = newRecord(deviceId);
    record.isOutdated = true;
    this.byId.set(deviceId, record);
    this.weigh([record]);
    return record;
  }

  private drop({ profile, cachedBytes }: DeviceRecord): void {
    this.byId.delete(profile.deviceId);
    this.count(-cachedBytes);
  }

  private count(bytes: number): void {
    this.bytes += bytes;
    this.budget.usedBytes += bytes;
  }
}
