// Deleting a thing, with what that means for the things that refer to it.

import { arrayOverlaps, inArray } from 'drizzle-orm';
import type { Use } from '../../model/uses';
import { choosesZones } from '../../model/chooses-zones';
import type { Edit } from '../access/editor';
import { Problem } from '../platform/problem';
import { beacons } from '../schema/beacons';
import { zones } from '../schema/zones';
import { beaconStore } from './beacons/store';
import { campaignStore } from './campaigns/store';
import { segmentStore } from './segments/store';
import { type UsedKind, findUses } from './store/uses';
import { venueStore } from './venues/store';
import { zoneStore } from './zones/store';

/** Stops a deletion that would silently change who a campaign reaches. */
function refuseInUse(kind: UsedKind, uses: Use[]): void {
  if (uses.length === 0) return;
  const names = uses.slice(0, 5).map((use) => `the ${use.kind} “${use.name}”`);
  const more = uses.length > names.length ? ` and ${uses.length - names.length} more` : '';
  throw new Problem(409, `This ${kind} is used by ${names.join(', ')}${more}. Remove it from there first.`);
}

export async function removeCampaigns(edit: Edit, ids: string[]): Promise<void> {
  refuseInUse('campaign', await findUses(edit.tx, edit.appId, 'campaign', ids));
  await campaignStore.remove(edit, ids);
}

export async function removeSegments(edit: Edit, ids: string[]): Promise<void> {
  refuseInUse('segment', await findUses(edit.tx, edit.appId, 'segment', ids));
  await segmentStore.remove(edit, ids);
}

/** Campaigns simply stop covering a deleted zone. A segment would change its meaning, so it must be edited first. */
export async function removeZones(edit: Edit, ids: string[]): Promise<void> {
  const uses = await findUses(edit.tx, edit.appId, 'zone', ids);
  refuseInUse(
    'zone',
    uses.filter(({ kind }) => kind === 'segment'),
  );
  const going = new Set(ids);
  const rest = (zoneIds: string[]): string[] => zoneIds.filter((id) => !going.has(id));
  for (const { id } of uses) {
    const fields = campaignStore.fieldsOf(await campaignStore.get(edit.tx, edit.appId, id));
    const { zoneIds, goal } = fields;
    const nextGoal = goal?.type === 'visit' ? { ...goal, zoneIds: rest(goal.zoneIds) } : goal;
    const isGoalGone = nextGoal?.type === 'visit' && !choosesZones(nextGoal);
    await campaignStore.save(
      edit,
      [{ id, fields: { ...fields, zoneIds: rest(zoneIds), goal: isGoalGone ? null : nextGoal } }],
      { isChecked: true },
    );
  }
  await zoneStore.remove(edit, ids);
}

/** Takes the beacons out of their zones, unless that would leave a zone with nothing to enter. */
export async function removeBeacons(edit: Edit, ids: string[]): Promise<void> {
  const using = await zoneStore.find(edit.tx, edit.appId, arrayOverlaps(zones.beaconIds, ids));
  const drafts = using.map((zone) => ({
    id: zone.id,
    fields: { ...zoneStore.fieldsOf(zone), beaconIds: zone.beaconIds.filter((id) => !ids.includes(id)) },
  }));
  const emptied = drafts.find(({ fields }) => fields.fences.length + fields.beaconIds.length === 0);
  if (emptied) {
    throw new Problem(
      409,
      `The zone “${emptied.fields.name}” has nothing but this beacon. Give it a fence or another beacon, or delete it first.`,
    );
  }
  await zoneStore.save(edit, drafts, { isChecked: true });
  await beaconStore.remove(edit, ids);
}

/** Zones and beacons outlive their venue. They keep their floor, so that who is inside them does not change. */
export async function removeVenues(edit: Edit, ids: string[]): Promise<void> {
  const { tx, appId } = edit;
  const zoneDrafts = (await zoneStore.find(tx, appId, inArray(zones.venueId, ids))).map((zone) => ({
    id: zone.id,
    fields: { ...zoneStore.fieldsOf(zone), venueId: null },
  }));
  await zoneStore.save(edit, zoneDrafts, { isChecked: true });
  const beaconDrafts = (await beaconStore.find(tx, appId, inArray(beacons.venueId, ids))).map((beacon) => ({
    id: beacon.id,
    fields: { ...beaconStore.fieldsOf(beacon), venueId: null },
  }));
  await beaconStore.save(edit, beaconDrafts, { isChecked: true });
  await venueStore.remove(edit, ids);
}
