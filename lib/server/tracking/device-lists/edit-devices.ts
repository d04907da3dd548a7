import { joinedSegmentOf } from '../../../engine/rule-items';
import type { DevicePatch, DeviceProfile } from '../../../model/device';
import type { DeviceBulkResult, ProfileChange } from '../../../model/device-import';
import { patchProfile } from '../../../model/patch-profile';
import type { Turn } from '../lane/turn';
import { loadDevices } from '../storage/load-devices';
import type { DeviceRecord } from '../storage/record';
import { changeBetween } from './profile-change';
import { type Batch, noteProgress, openRecord } from './record';

/** A few tens of milliseconds of the lane's time. Positions that arrive meanwhile go between two chunks. */
export const CHUNK = 500;

interface Wanted {
  deviceId: string;
  patch: DevicePatch;
  /** Otherwise a device that is not stored, such as one that was erased a moment ago, is passed over. */
  mayCreate?: boolean;
}

export interface Outcome<Item> {
  item: Item;
  before: DeviceProfile;
  after: DeviceProfile;
  /** Null when the device is as asked already. */
  change: ProfileChange | null;
}

const idsOf = (items: Wanted[]): string[] => items.map(({ deviceId }) => deviceId);

function outcomeOf<Item extends Wanted>(
  item: Item,
  { profile: before, isStored }: DeviceRecord,
): Outcome<Item>[] {
  if (!isStored && !item.mayCreate) return [];
  const after = patchProfile(before, item.patch);
  const change = changeBetween(before, after);
  return [{ item, before, after, change: isStored ? change : { ...change, isNew: true } }];
}

function apply<Item extends Wanted>(turn: Turn, importId: string, items: Item[]): Outcome<Item>[] {
  const outcomes = items.flatMap((item) => outcomeOf(item, turn.device(item.deviceId)));
  for (const { item, after, change } of outcomes) {
    if (!change) continue;
    Object.assign(turn.device(item.deviceId), { profile: after, profileChanged: true });
    turn.importSteps.push({ importId, deviceId: item.deviceId, change });
  }
  return outcomes;
}

async function editChunk<Item extends Wanted>(
  { db, ingest, appId }: Batch,
  importId: string | null,
  items: Item[],
): Promise<Outcome<Item>[]> {
  const records = await loadDevices(db, appId, idsOf(items));
  const foreseen = items.flatMap((item, index) => outcomeOf(item, records[index] as DeviceRecord));
  // Most of next month's list is unchanged, and never troubles the lane.
  const changing = foreseen.filter(({ change }) => change).map(({ item }) => item);
  if (!importId || changing.length === 0) return foreseen;
  const made = await ingest.lane(appId).submit(idsOf(changing), (turn) => apply(turn, importId, changing));
  return [...foreseen.filter(({ change }) => !change), ...made];
}

async function joinWarnings({ ruleSets, appId }: Batch): Promise<string[]> {
  const { campaigns, segments } = await ruleSets.current(appId);
  return [...campaigns.values()].flatMap((campaign) => {
    const segment = campaign.status === 'active' && segments.get(joinedSegmentOf(campaign) ?? '');
    return segment
      ? `Any device that this brings into “${segment.name}” sets off the campaign “${campaign.name}”, which undoing cannot take back.`
      : [];
  });
}

/** Patches devices a chunk at a time, each change stored with its way back. Name each device once. */
export async function editDevices<Item extends Wanted>(
  batch: Batch,
  items: Item[],
  onOutcome?: (outcome: Outcome<Item>) => void,
): Promise<DeviceBulkResult & { created: number }> {
  const importId = batch.dryRun ? null : await openRecord(batch);
  let [created, changed, unchanged] = [0, 0, 0];
  for (let start = 0; start < items.length; start += CHUNK) {
    for (const outcome of await editChunk(batch, importId, items.slice(start, start + CHUNK))) {
      if (!outcome.change) unchanged++;
      else if (outcome.change.isNew) created++;
      else changed++;
      onOutcome?.(outcome);
    }
    if (importId) await noteProgress(batch.db, importId, { created, changed });
  }
  const warnings = created + changed > 0 ? await joinWarnings(batch) : [];
  return { importId, created, updated: changed + unchanged, unchanged, warnings };
}
