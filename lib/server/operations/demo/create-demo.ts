import { readPlan } from '../../../formats/plan';
import { type CreatedApp, appInputSchema } from '../../../model/app';
import { beaconInputSchema } from '../../../model/beacon';
import { campaignInputSchema } from '../../../model/campaign';
import { segmentInputSchema } from '../../../model/segment';
import { DAY_MS } from '../../../model/time';
import { zoneInputSchema } from '../../../model/zone';
import type { Edit, Editor } from '../../access/editor';
import { createApp } from '../../catalog/apps/queries';
import { beaconStore } from '../../catalog/beacons/store';
import { campaignStore } from '../../catalog/campaigns/store';
import { segmentStore } from '../../catalog/segments/store';
import { savePlanFile } from '../../catalog/venues/plan-files';
import { venueStore } from '../../catalog/venues/store';
import { zoneStore } from '../../catalog/zones/store';
import type { Caller } from '../../platform/caller';
import type { Database } from '../../platform/db/database';
import { demos } from '../../schema/demos';
import { PEOPLE_PER_DEVICE, demoCampaigns, demoSegments } from './content';
import { lonLatOf } from './island/ground';
import { BEACONS, BEACON_UUID, PLACES, SOUTH_GATE, WEST_GATE } from './island/places';
import { islandPlan } from './island/plan';

export const HISTORY_MS = 14 * DAY_MS;

async function createVenue(edit: Edit): Promise<string> {
  const file = await savePlanFile(edit.tx, edit.appId, readPlan(Buffer.from(JSON.stringify(islandPlan()))));
  const plan = { type: 'geojson', fileId: file.id } as const;
  const floors = ['Ground', 'Upstairs'].map((name, level) => ({ name, level, plan }));
  return (
    await venueStore.create(edit, { name: 'Lantern Island', peoplePerDevice: PEOPLE_PER_DEVICE, floors })
  ).id;
}

/** Returns the venue's id. */
async function furnish(edit: Edit, timeZone: string): Promise<string> {
  const venueId = await createVenue(edit);
  const beacons = await beaconStore.save(
    edit,
    BEACONS.map(({ name, spot, floor }, index) => {
      const identity = { uuid: BEACON_UUID, major: 1, minor: index + 1, txPower: -59 };
      return {
        fields: beaconInputSchema.parse({ name, ...identity, position: lonLatOf(spot), venueId, floor }),
      };
    }),
  );
  const named: { id: string; name: string }[] = await zoneStore.save(
    edit,
    [...PLACES, SOUTH_GATE, WEST_GATE].map(({ zone }) => {
      const beaconIds = beacons.filter(({ name }) => name === zone.name).map(({ id }) => id);
      const properties = { purpose: zone.tags?.[0] ?? 'other' };
      return {
        fields: zoneInputSchema.parse({ floor: 0, ...zone, venueId, beaconIds, timeZone, properties }),
      };
    }),
  );
  const idOf = (name: string): string => named.find((item) => item.name === name)?.id ?? '';
  for (const segment of demoSegments(idOf))
    named.push(await segmentStore.create(edit, segmentInputSchema.parse(segment)));
  const drafts = demoCampaigns(idOf).map((campaign) => ({ fields: campaignInputSchema.parse(campaign) }));
  const [offer] = await campaignStore.save(edit, drafts);
  const simulatedTo = new Date(Date.now() - HISTORY_MS).toISOString();
  await edit.tx.insert(demos).values({ appId: edit.appId, offerCampaignId: offer?.id ?? '', simulatedTo });
  return venueId;
}

/** Creates the app and all that is in it. Its history and visitors follow from the background job. */
export async function createDemo(
  db: Database,
  editor: Editor,
  caller: Caller,
  timeZone: string,
): Promise<CreatedApp & { venueId: string }> {
  const settings = {
    name: 'Demo (simulated)',
    environment: 'sandbox',
    timeZone,
    presenceTimeoutSeconds: 900,
    beaconTimeoutSeconds: 120,
    eventRetentionDays: 60,
  };
  const app = await createApp(db, appInputSchema.parse(settings), caller);
  const venueId = await editor.edit({ appId: app.id, caller }, (edit) => furnish(edit, timeZone));
  return { ...app, venueId };
}
