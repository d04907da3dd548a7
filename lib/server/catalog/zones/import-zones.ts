import { isDeepStrictEqual } from 'node:util';
import { RowError, quoted } from '../../../formats/file-error';
import type { ZoneDraft } from '../../../formats/zones/read-zones';
import { fenceOutline } from '../../../geo/outline';
import { tagsSchema } from '../../../model/common';
import {
  DEFAULT_RADIUS_METERS,
  PREVIEW_LIMITS,
  type ZoneImportOptions,
  type ZoneImportResult,
} from '../../../model/import';
import { type ZoneFields, zoneInputSchema } from '../../../model/zone';
import type { Edit } from '../../access/editor';
import { identitiesOf, tidyIdentity } from '../beacons/identity';
import { beaconStore } from '../beacons/store';
import { unpackDrafts } from '../imports/packed-drafts';
import type { ImportScope } from '../imports/run-import';
import type { Draft } from '../store/store';
import { VenueNames } from '../venues/venue-names';
import { zoneStore } from './store';
import { type PackedZoneFile, ZoneMatcher, nameOf } from './zone-matcher';

const DEFAULTS = zoneInputSchema.parse({ name: 'Zone' });
const MOST_BEACONS = 1_000;

interface Planned extends Draft<Partial<ZoneFields>> {
  draft: ZoneDraft;
}

/** Returns a function that decides what a row does: which zone it updates, and with what. */
async function planner(
  { db, appId, findings }: ImportScope,
  file: PackedZoneFile,
  { tag, radiusMeters }: ZoneImportOptions,
): Promise<(draft: ZoneDraft) => Planned> {
  const matcher = await ZoneMatcher.load(db, appId, file);
  const venues = await VenueNames.load(db, appId);
  const beacons = await beaconStore.find(db, appId);
  const beaconIds = new Map(beacons.flatMap((beacon) => identitiesOf(beacon).map((key) => [key, beacon.id])));

  return (draft) => {
    const note = (text: string): void => findings.note(draft.row, text);
    const fields: Partial<ZoneFields> = { ...draft.fields };
    if (draft.beacons) {
      const found = draft.beacons.flatMap((identity) => beaconIds.get(tidyIdentity(identity)) ?? []);
      if (found.length < draft.beacons.length) note('Beacons that this app does not have were left out');
      if (found.length > MOST_BEACONS) throw new RowError('A zone can have at most 1,000 beacons');
      if (found.length + draft.fields.fences.length === 0) {
        throw new RowError('It has no fence, and this app has none of its beacons; import the beacons first');
      }
      fields.beaconIds = [...new Set(found)];
    }
    const zone = matcher.match(draft);
    // Two unrelated files may both number their rows from 1, and that should show in the preview.
    if (zone && fields.name && fields.name !== zone.name) {
      note(`The same external id renames ${quoted(zone.name)} to ${quoted(fields.name)}`);
    }
    if (draft.unsized?.length && !radiusMeters)
      note(`Points with no radius were given ${DEFAULT_RADIUS_METERS} m`);
    // Radar's one tag identifies the zone; it is not the whole list.
    if (zone && file.origin === 'radar') delete fields.tags;
    if (tag) {
      const tags = tagsSchema.safeParse([...new Set(fields.tags ?? zone?.tags).add(tag)]);
      if (!tags.success) throw new RowError(`It has too many tags to add ${quoted(tag)}`);
      fields.tags = tags.data;
    }
    return { draft, id: zone?.id, fields: { ...fields, ...venues.link(draft.venue, zone?.venueId, note) } };
  };
}

/** A row that changes nothing is not written, so it sends no webhook and makes no editor's copy stale. */
async function save(edit: Edit, planned: Planned[]): Promise<void> {
  const ids = planned.flatMap(({ id }) => id ?? []);
  const stored = await zoneStore.findByIds(edit.tx, edit.appId, ids);
  const current = new Map(stored.map((zone) => [zone.id, zoneStore.fieldsOf(zone)]));
  const drafts = planned.flatMap(({ draft, id, fields }) => {
    const before = id ? current.get(id) : undefined;
    const after = { ...(before ?? { ...DEFAULTS, name: nameOf(draft) }), ...fields };
    const properties = Object.entries({ ...after.properties, ...draft.properties });
    after.properties = Object.fromEntries(
      properties.flatMap(([name, value]) => (value === null ? [] : [[name, value]])),
    );
    return isDeepStrictEqual(before, after) ? [] : [{ id, fields: after }];
  });
  await zoneStore.save(edit, drafts, { isChecked: true });
}

export async function importZones(
  scope: ImportScope,
  file: PackedZoneFile,
  options: ZoneImportOptions,
): Promise<Pick<ZoneImportResult, 'created' | 'updated' | 'preview'>> {
  const { edit, findings } = scope;
  const plan = await planner(scope, file, options);
  const preview: ZoneImportResult['preview'] = edit ? undefined : [];
  let [created, updated, vertices] = [0, 0, 0];
  for await (const chunk of unpackDrafts(file.drafts)) {
    const planned = chunk.flatMap(
      (draft) => findings.attempt(draft.row, nameOf(draft), () => plan(draft)) ?? [],
    );
    if (edit) await save(edit, planned);
    for (const { id, draft } of planned) {
      if (id) updated++;
      else created++;
      if (!preview || preview.length >= PREVIEW_LIMITS.zones || vertices >= PREVIEW_LIMITS.vertices) continue;
      const { fences } = draft.fields;
      vertices += fences.flatMap((fence) =>
        fence.type === 'circle' ? [] : fenceOutline(fence).flat(),
      ).length;
      preview.push({ row: draft.row, action: id ? 'update' : 'create', name: nameOf(draft), fences });
    }
  }
  return { created, updated, preview };
}
