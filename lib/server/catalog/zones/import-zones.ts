import type { ZoneDraft } from '../../../formats/zones/read-zones';
import { fenceOutline } from '../../../geo/outline';
import {
  type FieldChange,
  PREVIEW_LIMITS,
  type ZoneImportOptions,
  type ZoneImportResult,
} from '../../../model/import';
import type { ZoneFields } from '../../../model/zone';
import { identitiesOf } from '../beacons/identity';
import { beaconStore } from '../beacons/store';
import { ChangeList, fieldChanges } from '../imports/change-list';
import { unpackDrafts } from '../imports/packed-drafts';
import { recordImport } from '../imports/record';
import type { ImportScope } from '../imports/run-import';
import { VenueNames } from '../venues/venue-names';
import { changeZones } from './bulk-edit';
import { mergeDraft } from './merge-draft';
import { type Listing, missingZones } from './missing-zones';
import { zoneStore } from './store';
import { type PackedZoneFile, ZoneMatcher, nameOf } from './zone-matcher';

interface Planned {
  row: number;
  id: string | undefined;
  fields: ZoneFields;
  changes: FieldChange[];
}

/** Returns a function that decides what some rows do: which zone each updates, and with what. */
async function planner(
  { db, appId, findings }: ImportScope,
  file: PackedZoneFile,
  options: ZoneImportOptions,
  rejected: Listing['rejected'],
): Promise<(drafts: ZoneDraft[]) => Promise<Planned[]>> {
  const matcher = await ZoneMatcher.load(db, appId, file);
  const venues = await VenueNames.load(db, appId);
  const beacons = await beaconStore.find(db, appId);
  const beaconIds = new Map(beacons.flatMap((beacon) => identitiesOf(beacon).map((key) => [key, beacon.id])));
  const context = { options, origin: file.origin, venues, beaconIds };

  function attempt<Value>(draft: ZoneDraft, work: () => Value): Value[] {
    const value = findings.attempt(draft.row, nameOf(draft), work);
    if (!value) rejected.push({ externalId: draft.fields.externalId ?? undefined, name: nameOf(draft) });
    return value ? [value] : [];
  }

  return async (drafts) => {
    const matches = drafts.flatMap((draft) => attempt(draft, () => ({ draft, id: matcher.match(draft) })));
    const found = await zoneStore.findByIds(
      db,
      appId,
      matches.flatMap(({ id }) => id ?? []),
    );
    const stored = new Map(found.map((zone) => [zone.id, zoneStore.fieldsOf(zone)]));
    return matches.flatMap(({ draft, id }) =>
      attempt(draft, () => {
        const before = stored.get(id ?? '');
        const fields = mergeDraft(before, draft, context, (text) => findings.note(draft.row, text));
        return {
          row: draft.row,
          id: before && id,
          fields,
          changes: before ? fieldChanges(before, fields) : [],
        };
      }),
    );
  };
}

class Preview {
  readonly zones: NonNullable<ZoneImportResult['preview']> = [];
  private vertices = 0;

  add({ row, id, fields: { name, fences } }: Planned): void {
    if (this.zones.length >= PREVIEW_LIMITS.zones || this.vertices >= PREVIEW_LIMITS.vertices) return;
    this.vertices += fences.flatMap((fence) =>
      fence.type === 'circle' ? [] : fenceOutline(fence).flat(),
    ).length;
    this.zones.push({ row, action: id ? 'update' : 'create', name, fences });
  }
}

type Outcome = Pick<
  ZoneImportResult,
  'importId' | 'created' | 'updated' | 'unchanged' | 'changes' | 'changeCount' | 'missing' | 'preview'
>;

export async function importZones(
  scope: ImportScope,
  file: PackedZoneFile,
  options: ZoneImportOptions,
): Promise<Outcome> {
  const { db, appId, edit } = scope;
  const { filename } = options;
  const [matchedIds, rejected] = [[] as string[], [...file.rejectedPlaces]];
  const plan = await planner(scope, file, options, rejected);
  const list = new ChangeList<{ zoneId: string; name: string }>();
  const preview = edit ? undefined : new Preview();
  let [created, unchanged] = [0, 0];
  for await (const chunk of unpackDrafts(file.drafts)) {
    const planned = await plan(chunk);
    // A row that changes nothing is not written, so it sends no webhook and makes no editor's copy stale.
    const writes = planned.filter(({ id, changes }) => !id || changes.length > 0);
    if (edit) await zoneStore.save(edit, writes, { isChecked: true });
    unchanged += planned.length - writes.length;
    for (const one of planned) {
      preview?.add(one);
      if (one.id) {
        matchedIds.push(one.id);
        list.add({ zoneId: one.id, name: one.fields.name }, one.changes);
      } else created++;
    }
  }
  const missing = await missingZones(db, appId, { filename, matchedIds, rejected });
  if (options.disableMissing) {
    for (const { zoneId, name } of missing)
      list.add({ zoneId, name }, [{ field: 'enabled', from: true, to: false }]);
    if (edit)
      await changeZones(
        edit,
        missing.map(({ zoneId }) => zoneId),
        (zone) => ({ ...zone, enabled: false }),
      );
  }
  const createdIds = edit?.changes.flatMap(({ id, before }) => (before ? [] : id)) ?? [];
  // An export holds the zones of every list, and bringing it back does not make them one.
  const listedIds = file.origin === 'export' ? createdIds : [...matchedIds, ...createdIds];
  return {
    importId:
      edit &&
      (await recordImport(edit, { kind: 'zone', source: 'file', filename: filename || null, listedIds })),
    created,
    updated: matchedIds.length,
    unchanged,
    changes: list.changes,
    changeCount: list.count,
    missing,
    preview: preview?.zones,
  };
}
