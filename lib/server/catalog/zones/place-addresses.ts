import { and, sql } from 'drizzle-orm';
import { propertyText } from '../../../engine/zone-choice';
import type { ZoneDraft, ZoneFile } from '../../../formats/zones/read-zones';
import type { ImportAddresses } from '../../../model/address';
import { type LonLat, onlyCircle } from '../../../model/fence';
import type { Zone } from '../../../model/zone';
import type { Db } from '../../platform/db/database';
import { Problem } from '../../platform/problem';
import { zones } from '../../schema/zones';
import { addressKey } from '../addresses/address-words';
import { NO_GEOCODER } from '../addresses/photon';
import { recallAddresses } from '../addresses/store';
import { type Packed, unpackDrafts } from '../imports/packed-drafts';
import { digitsOf, hasDigitsAmong } from './spreadsheet-ids';
import { zoneStore } from './store';
import { nameOf } from './zone-matcher';

const CHUNK = 500;

type AddressFile = Pick<ZoneFile, 'addressColumns' | 'mapping' | 'rejectedPlaces' | 'warnings'> & {
  drafts: Packed<ZoneDraft>;
};
type Store = Pick<Zone, 'name' | 'externalId'> & { properties?: ZoneDraft['properties'] };

/** What a store is known by, with its address as the zone keeps it: in its properties, or as its name. */
function identityOf(
  { name, externalId, properties = {} }: Store,
  { addressColumns, mapping }: AddressFile,
): string {
  const values = new Map(Object.entries(properties).map(([key, value]) => [key.toLowerCase(), value]));
  const parts = addressColumns.map((column) =>
    column === mapping.name ? name : propertyText(values.get(column.toLowerCase()) ?? ''),
  );
  return JSON.stringify([
    externalId ? (digitsOf(externalId) ?? externalId) : [name],
    addressKey(parts.join(' ')),
  ]);
}

/** The fences of the zones that these rows might be, by identity. */
async function fencesNow(db: Db, appId: string, file: AddressFile): Promise<Map<string, Zone['fences']>> {
  const [ids, names]: [string[], string[]] = [[], []];
  for await (const chunk of unpackDrafts(file.drafts)) {
    ids.push(...chunk.flatMap(({ fields }) => fields.externalId ?? []));
    names.push(...chunk.map(nameOf));
  }
  const named = sql`(${zones.externalId} = any(${sql.param(ids)}::text[]) or ${hasDigitsAmong(ids.flatMap((id) => digitsOf(id) ?? []))}
    or ${zones.externalId} is null and ${zones.name} = any(${sql.param(names)}::text[]))`;
  const found = await db
    .select({ id: zones.id })
    .from(zones)
    .where(and(zoneStore.live(appId), named));
  const fences = new Map<string, Zone['fences']>();
  while (found.length > 0) {
    const chunk = found.splice(0, CHUNK).map(({ id }) => id);
    for (const zone of await zoneStore.findByIds(db, appId, chunk))
      fences.set(identityOf(zone, file), zone.fences);
  }
  return fences;
}

function centredOn(draft: ZoneDraft, center: LonLat): ZoneDraft {
  return {
    ...draft,
    fields: { ...draft.fields, fences: draft.fields.fences.map((fence) => ({ ...fence, center })) },
  };
}

function staying(draft: ZoneDraft, fences: Zone['fences']): ZoneDraft {
  const circle = onlyCircle(fences);
  return circle
    ? centredOn(draft, circle.center)
    : { ...draft, fields: { ...draft.fields, fences }, unsized: [] };
}

function remarkOn(count: number, canLookUp: boolean): string {
  const rows =
    count === 1
      ? '1 row is left out until its address has'
      : `${count.toLocaleString('en')} rows are left out until their addresses have`;
  return canLookUp
    ? `${rows} been looked up and, if doubtful, checked.`
    : `${NO_GEOCODER} ${rows} a position.`;
}

/**
 * Gives each row of a list of addresses its position, and asks no geocoder. A store whose address is unchanged stays
 * where it is, even if someone has moved or redrawn it. Rows whose address is not settled are set aside as `pending`.
 */
export async function placeAddresses<File extends AddressFile>(
  db: Db,
  appId: string,
  file: File,
  { canLookUp, dryRun }: { canLookUp: boolean; dryRun: boolean },
): Promise<{ file: File; addresses?: ImportAddresses }> {
  const pending: ImportAddresses['pending'] = [];
  if (file.addressColumns.length === 0) return { file };
  const standing = await fencesNow(db, appId, file);
  const [drafts, rejectedPlaces] = [[] as string[], [...file.rejectedPlaces]];
  for await (const chunk of unpackDrafts(file.drafts)) {
    const recall = await recallAddresses(
      db,
      appId,
      chunk.flatMap(({ address }) => address ?? []),
    );
    const placed = chunk.flatMap((draft) => {
      const {
        row,
        address = '',
        properties,
        fields: { externalId },
      } = draft;
      const name = nameOf(draft);
      const fences =
        standing.get(identityOf({ name, externalId: externalId ?? null, properties }, file)) ??
        standing.get(identityOf({ name, externalId: null, properties }, file));
      if (fences) return staying(draft, fences);
      const known = recall(address);
      if (known?.position && !known.doubt) return centredOn(draft, known.position);
      pending.push({ row, name, address });
      rejectedPlaces.push({ externalId: externalId ?? undefined, name });
      return [];
    });
    if (placed.length > 0) drafts.push(JSON.stringify(placed));
  }
  const remarks = pending.length > 0 ? [remarkOn(pending.length, canLookUp)] : [];
  if (remarks[0] && drafts.length === 0 && !dryRun) throw new Problem(400, remarks[0]);
  return {
    file: { ...file, drafts, rejectedPlaces, warnings: [...remarks, ...file.warnings] },
    addresses: { columns: file.addressColumns, canLookUp, pending },
  };
}
