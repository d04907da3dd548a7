import type { Recall } from '../../engine/campaigns/recall';
import type { Db } from '../db/database';
import { hasStaleHistory, refreshHistory } from './history';
import { loadDevices } from './load-devices';
import type { DeviceRecord } from './record';

/** About 200 MB. Past it, the devices loaded longest ago go first. */
const MOST_DEVICES = 200_000;

/** The devices of one app, valid for as long as no other server commits for it. */
export class DeviceCache {
  private readonly records = new Map<string, DeviceRecord>();

  constructor(private readonly appId: string) {}

  clear(): void {
    this.records.clear();
  }

  /** Queries only for devices that are not held, or whose history the rules have outgrown. */
  async take(db: Db, recall: Recall, idLists: Iterable<string>[]): Promise<Map<string, DeviceRecord>> {
    const taken = new Map<string, DeviceRecord>();
    const missing = new Set<string>();
    const stale: DeviceRecord[] = [];
    for (const ids of idLists) {
      for (const id of ids) {
        const record = this.records.get(id);
        if (!record) missing.add(id);
        else if (taken.size < taken.set(id, record).size && hasStaleHistory(record, recall))
          stale.push(record);
      }
    }
    if (missing.size + stale.length === 0) return taken;
    const loaded = await loadDevices(db, this.appId, [...missing]);
    await refreshHistory(db, this.appId, recall, [...stale, ...loaded]);
    for (const record of loaded) {
      taken.set(record.profile.deviceId, record);
      this.records.set(record.profile.deviceId, record);
    }
    for (const id of this.records.keys()) {
      if (this.records.size <= MOST_DEVICES) break;
      this.records.delete(id);
    }
    return taken;
  }
}
