import { tagsSchema } from '../../../model/common';
import type { ZoneBulkEdit, ZoneFields } from '../../../model/zone';
import type { Edit } from '../../access/editor';
import { parseOrRefuse } from '../../platform/problem';
import { beaconStore } from '../beacons/store';
import { recordImport } from '../imports/record';
import type { Remove } from '../store/store';
import { venueStore } from '../venues/store';
import { zoneStore } from './store';

const CHUNK = 1_000;

export async function changeZones(
  edit: Edit,
  ids: string[],
  change: (zone: ZoneFields) => ZoneFields,
  isChecked = true,
): Promise<void> {
  for (let start = 0; start < ids.length; start += CHUNK) {
    const found = await zoneStore.findByIds(edit.tx, edit.appId, ids.slice(start, start + CHUNK));
    const drafts = found.map((zone) => ({ id: zone.id, fields: change(zoneStore.fieldsOf(zone)) }));
    await zoneStore.save(edit, drafts, { isChecked });
  }
}

function edited(
  zone: ZoneFields,
  { set, addTags = [], removeTags = [], radiusMeters }: ZoneBulkEdit,
): ZoneFields {
  const fields = { ...zone, ...set };
  const tags = [...new Set([...fields.tags, ...addTags])].filter((tag) => !removeTags.includes(tag));
  const fences = zone.fences.map((fence) =>
    radiusMeters && fence.type === 'circle' ? { ...fence, radiusMeters } : fence,
  );
  return { ...fields, fences, tags: parseOrRefuse(tagsSchema, tags) };
}

/** `count` is how many zones it changed or deleted. */
export async function bulkEditZones(
  edit: Edit,
  bulk: ZoneBulkEdit,
  removeZones: Remove,
): Promise<{ count: number; importId: string }> {
  const { set } = bulk;
  const ids = [...new Set(bulk.ids)];
  await zoneStore.demand(edit, 'ids', ids);
  await venueStore.demand(edit, 'set.venueId', set?.venueId ? [set.venueId] : []);
  await beaconStore.demand(edit, 'set.beaconIds', set?.beaconIds ?? []);
  if (bulk.delete) {
    for (let start = 0; start < ids.length; start += CHUNK)
      await removeZones(edit, ids.slice(start, start + CHUNK));
  } else await changeZones(edit, ids, (zone) => edited(zone, bulk), !set?.beaconIds);
  return { count: ids.length, importId: await recordImport(edit, { kind: 'zone', source: 'bulk' }) };
}
