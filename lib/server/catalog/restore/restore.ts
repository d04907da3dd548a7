import { and, desc, eq, gte } from 'drizzle-orm';
import type { Campaign, CampaignFields } from '../../../model/campaign';
import type { Zone } from '../../../model/zone';
import { choosesZones } from '../../../model/chooses-zones';
import type { Edit } from '../../access/editor';
import { invalid } from '../../platform/problem';
import { auditEntries as entries } from '../../schema/audit';
import { beaconStore } from '../beacons/store';
import { campaignStore } from '../campaigns/store';
import type { Store } from '../store/store';
import { venueStore } from '../venues/store';
import { zoneStore } from '../zones/store';

/** Undoes the item's entries from the newest back to the given one. A deletion's entry holds the whole item. */
async function fieldsBefore<Fields extends object, Stored extends object>(
  { tx, appId }: Edit,
  store: Store<Fields, Stored>,
  id: string,
  entryId: string,
): Promise<Fields> {
  const { kind } = store.spec;
  const since = await tx
    .select({ id: entries.id, before: entries.before })
    .from(entries)
    .where(
      and(eq(entries.appId, appId), eq(entries.kind, kind), eq(entries.itemId, id), gte(entries.id, entryId)),
    )
    .orderBy(desc(entries.id));
  const oldest = since.at(-1);
  if (oldest?.id !== entryId) throw invalid('entryId', `That is not an entry about this ${kind}`, 404);
  if (!oldest.before)
    throw invalid('entryId', `That entry created the ${kind}, so there is nothing before it`);
  const [current] = await store.findByIds(tx, appId, [id]);
  return store.fieldsOf(
    since.reduce((item, { before }) => ({ ...item, ...before }), { ...current }) as Stored,
  );
}

export async function surviving<Fields extends object, Stored extends object>(
  { tx, appId }: Edit,
  store: Store<Fields, Stored>,
  ids: string[],
): Promise<string[]> {
  const live = new Set((await store.findByIds(tx, appId, ids)).map(({ id }) => id));
  return ids.filter((id) => live.has(id));
}

export async function restoreZone(edit: Edit, id: string, entryId: string): Promise<Zone> {
  const old = await fieldsBefore(edit, zoneStore, id, entryId);
  const beaconIds = await surviving(edit, beaconStore, old.beaconIds);
  const [venueId = null] = await surviving(edit, venueStore, old.venueId ? [old.venueId] : []);
  return (
    await zoneStore.save(edit, [
      { id, fields: { ...old, properties: old.properties ?? {}, beaconIds, venueId } },
    ])
  )[0] as Zone;
}

export async function withSurvivingZones(edit: Edit, campaign: CampaignFields): Promise<CampaignFields> {
  const fields = { ...campaign };
  fields.zoneIds = await surviving(edit, zoneStore, fields.zoneIds);
  if (fields.goal?.type === 'visit') {
    const goal = { ...fields.goal, zoneIds: await surviving(edit, zoneStore, fields.goal.zoneIds) };
    fields.goal = choosesZones(goal) ? goal : null;
  }
  return fields;
}

/** Zones that have since gone are left out. A missing segment is refused, as leaving it out would widen the audience. */
export async function restoreCampaign(edit: Edit, id: string, entryId: string): Promise<Campaign> {
  const fields = await withSurvivingZones(edit, await fieldsBefore(edit, campaignStore, id, entryId));
  fields.zoneProperties ??= [];
  return (await campaignStore.save(edit, [{ id, fields }]))[0] as Campaign;
}
