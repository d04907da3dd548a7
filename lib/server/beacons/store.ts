import { arrayOverlaps, sql } from 'drizzle-orm';
import type { BeaconFields } from '../../model/beacon';
import type { Edit } from '../config/edit';
import { type Draft, Store } from '../config/store';
import { Problem, invalid } from '../http/problem';
import { venueStore } from '../venues/store';
import { zoneStore } from '../zones/store';
import { zones } from '../zones/tables';
import { duplicateError, identitiesOf, identityError } from './identity';
import { beacons } from './tables';

async function checkBeacons(edit: Edit, drafts: Draft<BeaconFields>[]): Promise<void> {
  const wanted = sql.param(drafts.flatMap(({ fields }) => identitiesOf(fields)));
  const { uuid, major, minor, mac } = beacons;
  const alike = sql`(array[concat_ws('/', ${uuid}, ${major}, ${minor}), ${mac}] && ${wanted}::text[])`;
  const replaced = new Set(drafts.map(({ id }) => id));
  const others = (await beaconStore.find(edit.tx, edit.appId, alike)).filter(({ id }) => !replaced.has(id));
  const owners = new Map(
    others.flatMap((other) => identitiesOf(other).map((identity) => [identity, other.name])),
  );
  for (const { fields } of drafts) {
    const error = identityError(fields);
    if (error) throw invalid(error.field, error.message);
    for (const identity of identitiesOf(fields)) {
      const owner = owners.get(identity);
      const duplicate = owner && duplicateError(identity, owner);
      if (duplicate) throw invalid(duplicate.field, duplicate.message, 409);
      owners.set(identity, fields.name);
    }
  }
  await venueStore.demand(
    edit,
    'venueId',
    drafts.flatMap(({ fields }) => fields.venueId ?? []),
  );
}

/** Takes the beacons out of their zones, unless that would leave a zone with nothing to enter. */
async function releaseBeacons(edit: Edit, ids: string[]): Promise<void> {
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
}

export const beaconStore: Store<BeaconFields> = new Store({
  kind: 'beacon',
  table: beacons,
  check: checkBeacons,
  beforeDelete: releaseBeacons,
});
