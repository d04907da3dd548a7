import type { BeaconDraft } from '../../../formats/beacons';
import { RowError } from '../../../formats/file-error';
import { type BeaconFields, beaconInputSchema } from '../../../model/beacon';
import {
  type BeaconImportOptions,
  type BeaconImportResult,
  type FieldChange,
  PREVIEW_LIMITS,
} from '../../../model/import';
import { ChangeList, fieldChanges } from '../imports/change-list';
import { type Packed, unpackDrafts } from '../imports/packed-drafts';
import { recordImport } from '../imports/record';
import type { ImportScope } from '../imports/run-import';
import type { Draft } from '../store/store';
import { VenueNames } from '../venues/venue-names';
import { duplicateError, identitiesOf, identityError, uuidWarnings } from './identity';
import { beaconStore } from './store';

const DEFAULTS = beaconInputSchema.parse({ name: 'Beacon' });

/** A beacon as it is stored or, with a `row`, as the file has left it so far. */
type Entry = Draft<BeaconFields> & { row?: number };

function inventName({ major, minor, mac, uuid }: BeaconFields): string {
  return `Beacon ${major === null ? (mac ?? uuid?.slice(0, 8)) : [major, minor ?? 'any'].join('/')}`;
}

/** An empty major or minor beside a UUID is not unsaid: it means any. */
function withoutEmptyCells(given: BeaconDraft['fields']): BeaconDraft['fields'] {
  const isSaid = ([field, value]: [string, unknown]): boolean =>
    value !== null || (Boolean(given.uuid) && ['major', 'minor'].includes(field));
  return Object.fromEntries(Object.entries(given).filter(isSaid));
}

/** Knows who has each identity, as the rows so far have changed that. */
class Registry {
  private readonly owners = new Map<string, Entry>();

  put(entry: Entry, replaced?: Entry): void {
    for (const identity of replaced ? identitiesOf(replaced.fields) : []) this.owners.delete(identity);
    for (const identity of identitiesOf(entry.fields)) this.owners.set(identity, entry);
  }

  /** The stored beacon with either of these identities, if there is one. */
  ownerOf(fields: BeaconFields): Entry | undefined {
    let found: Entry | undefined;
    for (const identity of identitiesOf(fields)) {
      const owner = this.owners.get(identity);
      if (owner?.row) throw new RowError(`Row ${owner.row} is the same beacon`);
      if (owner && found && owner !== found)
        throw new RowError(duplicateError(identity, owner.fields.name).message);
      found ??= owner;
    }
    return found;
  }

  get uuidCount(): number {
    return new Set([...this.owners.values()].flatMap(({ fields }) => fields.uuid ?? [])).size;
  }
}

export async function importBeacons(
  { db, appId, edit, findings }: ImportScope,
  file: { drafts: Packed<BeaconDraft>; warnings: string[] },
  { keepIfEmpty, filename }: BeaconImportOptions,
): Promise<Omit<BeaconImportResult, 'rejected' | 'warnings' | 'columns' | 'mapping'>> {
  const venues = await VenueNames.load(db, appId);
  const registry = new Registry();
  for (const beacon of await beaconStore.find(db, appId)) {
    registry.put({ id: beacon.id, fields: beaconStore.fieldsOf(beacon) });
  }

  function plan({
    row,
    fields: given,
    venue,
  }: BeaconDraft): Required<Pick<Entry, 'row'>> & Entry & { changes: FieldChange[] } {
    const fresh = { ...DEFAULTS, ...given };
    const before = registry.ownerOf(fresh);
    const link = venues.link(keepIfEmpty ? venue || undefined : venue, before?.fields.venueId, (text) =>
      findings.note(row, text),
    );
    const fields = {
      ...(before?.fields ?? { ...fresh, name: inventName(fresh) }),
      ...(keepIfEmpty ? withoutEmptyCells(given) : given),
      ...link,
    };
    const error = identityError(fields);
    if (error) throw new RowError(error.message);
    // Columns that the file lacks come from the stored beacon, and the mixture may be yet another's identity.
    registry.ownerOf(fields);
    const entry = { id: before?.id, fields, row, changes: before ? fieldChanges(before.fields, fields) : [] };
    registry.put(entry, before);
    return entry;
  }

  const preview: BeaconImportResult['preview'] = edit ? undefined : [];
  const list = new ChangeList<{ beaconId: string; name: string }>();
  let [created, updated, unchanged] = [0, 0, 0];
  for await (const chunk of unpackDrafts(file.drafts)) {
    const planned = chunk.flatMap(
      (draft) => findings.attempt(draft.row, draft.fields.name, () => plan(draft)) ?? [],
    );
    const changed = planned.filter(({ id, changes }) => !id || changes.length > 0);
    unchanged += planned.length - changed.length;
    if (edit) await beaconStore.save(edit, changed, { isChecked: true });
    for (const { id, fields, row, changes } of planned) {
      if (id) list.add({ beaconId: id, name: fields.name }, changes);
      if (id) updated++;
      else created++;
      if (preview && preview.length < PREVIEW_LIMITS.zones)
        preview.push({ ...fields, row, action: id ? 'update' : 'create' });
    }
  }
  file.warnings.push(...uuidWarnings(registry.uuidCount));
  const importId =
    edit && (await recordImport(edit, { kind: 'beacon', source: 'file', filename: filename || null }));
  return { importId, created, updated, unchanged, changes: list.changes, changeCount: list.count, preview };
}
