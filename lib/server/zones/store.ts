import { fenceProblem } from '../../geo/fence-problem';
import type { ZoneFields } from '../../model/zone';
import { beaconStore } from '../beacons/store';
import { campaignStore } from '../campaigns/store';
import type { Edit } from '../config/edit';
import { type Draft, Store } from '../config/store';
import { findUses, refuseInUse } from '../config/uses';
import { invalid } from '../http/problem';
import { venueStore } from '../venues/store';
import { zones } from './tables';
import { type StoredZone, withTimeZone, withoutDerivedTimeZone } from './time-zone';

/** A fence that is already stored is not checked again: an import may have let a small flaw through. */
async function checkFences({ tx, appId }: Edit, drafts: Draft<ZoneFields>[]): Promise<void> {
  for (const { id, fields } of drafts) {
    if (fields.fences.length + fields.beaconIds.length === 0)
      throw invalid('fences', 'Add at least one fence or beacon');
    for (const [index, fence] of fields.fences.entries()) {
      const problem = fenceProblem(fence);
      if (!problem) continue;
      const [stored] = await zoneStore.findByIds(tx, appId, id ? [id] : []);
      const isStored = stored?.fences.some((old) => JSON.stringify(old) === JSON.stringify(fence));
      if (!isStored) throw invalid(`fences.${index}`, problem.reason);
    }
  }
}

/** Campaigns simply stop covering a deleted zone. A segment would change its meaning, so it must be edited first. */
async function releaseZones(edit: Edit, ids: string[]): Promise<void> {
  const uses = await findUses(edit.tx, edit.appId, 'zone', ids);
  refuseInUse(
    'zone',
    uses.filter(({ kind }) => kind === 'segment'),
  );
  const going = new Set(ids);
  const rest = (zoneIds: string[]): string[] => zoneIds.filter((id) => !going.has(id));
  for (const { id } of uses) {
    const { zoneIds, goal } = await campaignStore.get(edit.tx, edit.appId, id);
    const nextGoal = goal?.type === 'visit' ? { ...goal, zoneIds: rest(goal.zoneIds) } : goal;
    const isGoalGone = nextGoal?.type === 'visit' && nextGoal.zoneIds.length === 0;
    await campaignStore.update(edit, id, { zoneIds: rest(zoneIds), goal: isGoalGone ? null : nextGoal });
  }
}

export const zoneStore: Store<ZoneFields, StoredZone> = new Store({
  kind: 'zone',
  table: zones,
  async check(edit, drafts) {
    await checkFences(edit, drafts);
    await beaconStore.demand(
      edit,
      'beaconIds',
      drafts.flatMap(({ fields }) => fields.beaconIds),
    );
    await venueStore.demand(
      edit,
      'venueId',
      drafts.flatMap(({ fields }) => fields.venueId ?? []),
    );
  },
  beforeDelete: releaseZones,
  derive: { toStored: withTimeZone, toFields: withoutDerivedTimeZone },
});
