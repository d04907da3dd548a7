// What undoing needs to know about each kind of thing that an import or a bulk edit touches.

import { arrayOverlaps } from 'drizzle-orm';
import type { BeaconFields } from '../../../model/beacon';
import type { CampaignFields } from '../../../model/campaign';
import type { ZoneFields } from '../../../model/zone';
import type { Edit } from '../../access/editor';
import { zones } from '../../schema/zones';
import { beaconStore } from '../beacons/store';
import { campaignStore } from '../campaigns/store';
import { segmentStore } from '../segments/store';
import type { Store } from '../store/store';
import { findUses } from '../store/uses';
import { venueStore } from '../venues/store';
import { zoneStore } from '../zones/store';
import type { StoredZone } from '../zones/time-zone';
import { surviving, withSurvivingZones } from './restore';

export interface UndoKind<Fields extends object, Stored extends object = Fields> {
  store: Store<Fields, Stored>;
  /** Leaves out what the old fields refer to and has since been deleted. */
  mend(edit: Edit, items: Fields[]): Promise<Fields[]>;
  /** For those of the ids that something names, that something: `the campaign “Lunch”`. */
  users(edit: Edit, ids: string[]): Promise<Map<string, string>>;
}

async function withSurvivingVenues<Item extends { venueId: string | null }>(
  edit: Edit,
  items: Item[],
): Promise<Item[]> {
  const live = await surviving(edit, venueStore, [...new Set(items.flatMap(({ venueId }) => venueId ?? []))]);
  return items.map((item) =>
    item.venueId && !live.includes(item.venueId) ? { ...item, venueId: null } : item,
  );
}

export const ZONES: UndoKind<ZoneFields, StoredZone> = {
  store: zoneStore,
  async mend(edit, items) {
    const live = new Set(
      await surviving(
        edit,
        beaconStore,
        items.flatMap(({ beaconIds }) => beaconIds),
      ),
    );
    return withSurvivingVenues(
      edit,
      items.map((zone) => ({ ...zone, beaconIds: zone.beaconIds.filter((id) => live.has(id)) })),
    );
  },
  async users({ tx, appId }, ids) {
    const users = new Map<string, string>();
    for (const { kind, id, name } of await findUses(tx, appId, 'zone', ids)) {
      const named = [];
      if (kind === 'campaign') {
        const { zoneIds, goal } = await campaignStore.get(tx, appId, id);
        named.push(zoneIds, goal?.type === 'visit' ? goal.zoneIds : []);
      } else {
        const { filters } = await segmentStore.get(tx, appId, id);
        named.push(filters.flatMap((filter) => ('regionId' in filter ? (filter.regionId ?? []) : [])));
      }
      for (const zoneId of named.flat()) users.set(zoneId, `the ${kind} “${name}”`);
    }
    return users;
  },
};

export const BEACONS: UndoKind<BeaconFields> = {
  store: beaconStore,
  mend: withSurvivingVenues,
  async users({ tx, appId }, ids) {
    const using = await zoneStore.find(tx, appId, arrayOverlaps(zones.beaconIds, ids));
    return new Map(using.flatMap(({ name, beaconIds }) => beaconIds.map((id) => [id, `the zone “${name}”`])));
  },
};

/** Deleting zones takes them out of campaigns. No campaign is ever created, so none needs removing. */
export const CAMPAIGNS: UndoKind<CampaignFields> = {
  store: campaignStore,
  async mend(edit, items) {
    const mended = [];
    for (const campaign of items) mended.push(await withSurvivingZones(edit, campaign));
    return mended;
  },
  users: () => Promise.resolve(new Map()),
};
