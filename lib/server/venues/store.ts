import { inArray } from 'drizzle-orm';
import type { VenueFields } from '../../model/venue';
import { beaconStore } from '../beacons/store';
import { beacons } from '../beacons/tables';
import type { Edit } from '../config/edit';
import { Store } from '../config/store';
import { zoneStore } from '../zones/store';
import { zones } from '../zones/tables';
import { demandPlanFiles } from './plan-files';
import { venues } from './tables';

/** Zones and beacons outlive their venue. They keep their floor, so that who is inside them does not change. */
async function releaseVenues(edit: Edit, ids: string[]): Promise<void> {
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
}

export const venueStore: Store<VenueFields> = new Store({
  kind: 'venue',
  table: venues,
  async check({ tx, appId }, drafts) {
    for (const { fields } of drafts) await demandPlanFiles(tx, appId, fields.floors);
  },
  beforeDelete: releaseVenues,
});
