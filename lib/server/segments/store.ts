import { type SegmentFields, isZoneFilter } from '../../model/segment';
import { campaignStore } from '../campaigns/store';
import type { Edit } from '../config/edit';
import { type Draft, Store } from '../config/store';
import { findUses, refuseInUse } from '../config/uses';
import { zoneStore } from '../zones/store';
import { checkDefinition, checkNesting } from './check';
import { segments } from './tables';

const idsOf = (items: { id: string }[]): Set<string> => new Set(items.map(({ id }) => id));

async function check({ tx, appId }: Edit, drafts: Draft<SegmentFields>[]): Promise<void> {
  const filters = drafts.flatMap(({ fields }) => fields.filters);
  const zoneIds = filters.filter(isZoneFilter).flatMap((filter) => filter.regionId ?? []);
  const campaignIds = filters.flatMap((filter) =>
    filter.filterType === 'CAMPAIGN' ? filter.campaignId : [],
  );
  const all = new Map<string, SegmentFields>(
    (await segmentStore.find(tx, appId)).map((each) => [each.id, each]),
  );
  for (const [index, { id, fields }] of drafts.entries()) all.set(id ?? `new ${index}`, fields);
  const known = {
    zones: idsOf(await zoneStore.findByIds(tx, appId, zoneIds)),
    campaigns: idsOf(await campaignStore.findByIds(tx, appId, campaignIds)),
    segments: all,
  };
  for (const { fields } of drafts) checkDefinition(fields, known);
  checkNesting(all);
}

export const segmentStore: Store<SegmentFields> = new Store({
  kind: 'segment',
  table: segments,
  check,
  beforeDelete: async ({ tx, appId }, ids) =>
    refuseInUse('segment', await findUses(tx, appId, 'segment', ids)),
});
