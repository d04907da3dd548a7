import { createHash } from 'node:crypto';
import { and, sql } from 'drizzle-orm';
import { RowError, quoted } from '../../../formats/file-error';
import type { ZoneDraft, ZoneFile } from '../../../formats/zones/read-zones';
import { fenceBounds } from '../../../geo/outline';
import { onlyCircle } from '../../../model/fence';
import type { Zone } from '../../../model/zone';
import type { Db } from '../../platform/db/database';
import { zones } from '../../schema/zones';
import { type Packed, unpackDrafts } from '../imports/packed-drafts';
import { barePoint, isNear } from './merge-fences';
import { digitsOf, hasDigitsAmong } from './spreadsheet-ids';
import { zoneStore } from './store';

const CHUNK = 500;
/** Past this many drawn zones of one name, the name says too little to match by. */
const MOST_NAMESAKES = 1_000;

export interface PackedZoneFile {
  drafts: Packed<ZoneDraft>;
  origin: ZoneFile['origin'];
  rejectedPlaces: ZoneFile['rejectedPlaces'];
}

type KnownZone = Pick<Zone, 'id' | 'tags'>;

/** What a zone is called when the file gives no name. */
export function nameOf({ row, fields }: ZoneDraft): string {
  return fields.name ?? `Zone ${fields.externalId ?? row}`.slice(0, 200);
}

function likeness(name: string, fences: Zone['fences']): string {
  return createHash('sha256')
    .update(JSON.stringify([name, fences]))
    .digest('base64');
}

function addTo<Item>(index: Map<string, Item[]>, key: string, item: Item): void {
  const list = index.get(key);
  if (list) list.push(item);
  else index.set(key, [item]);
}

/** Finds the zone that a row updates. No two rows get the same one. */
export class ZoneMatcher {
  private readonly byExternalId = new Map<string, KnownZone[]>();
  private readonly byLikeness = new Map<string, KnownZone[]>();
  // These three hold only zones that no row matches exactly.
  private readonly byDigits = new Map<string, KnownZone[]>();
  private readonly byCenter = new Map<string, KnownZone[]>();
  private readonly drawnByName = new Map<
    string,
    (KnownZone & { boxes: ReturnType<typeof fenceBounds>[] })[]
  >();
  private readonly taken = new Set<KnownZone>();

  private constructor(private readonly origin: ZoneFile['origin']) {}

  /** Loads only the zones that some row could match, so that a small file is quick in a large app. */
  static async load(db: Db, appId: string, { drafts, origin }: PackedZoneFile): Promise<ZoneMatcher> {
    const [externalIds, names, likenesses] = [new Set<string>(), new Set<string>(), new Set<string>()];
    for await (const chunk of unpackDrafts(drafts)) {
      for (const draft of chunk) {
        if (draft.fields.externalId) externalIds.add(draft.fields.externalId);
        names.add(nameOf(draft));
        likenesses.add(likeness(nameOf(draft), draft.fields.fences));
      }
    }
    const named = sql`(${zones.externalId} = any(${sql.param([...externalIds])}::text[])
      or ${hasDigitsAmong([...externalIds].flatMap((id) => digitsOf(id) ?? []))}
      or ${zones.externalId} is null and ${zones.name} = any(${sql.param([...names])}::text[]))`;
    const found = await db
      .select({ id: zones.id })
      .from(zones)
      .where(and(zoneStore.live(appId), named))
      .orderBy(zones.id);
    const matcher = new ZoneMatcher(origin);
    for (let start = 0; start < found.length; start += CHUNK) {
      const ids = found.slice(start, start + CHUNK).map(({ id }) => id);
      for (const zone of await zoneStore.findByIds(db, appId, ids))
        matcher.add(zone, externalIds, likenesses);
    }
    return matcher;
  }

  private add(
    { id, name, tags, externalId, fences }: Zone,
    externalIds: Set<string>,
    likenesses: Set<string>,
  ): void {
    const zone = { id, tags };
    if (externalId) {
      if (externalIds.has(externalId)) addTo(this.byExternalId, externalId, zone);
      else addTo(this.byDigits, digitsOf(externalId) ?? '', zone);
      return;
    }
    const [like, circle] = [likeness(name, fences), onlyCircle(fences)];
    if (likenesses.has(like)) addTo(this.byLikeness, like, zone);
    else if (circle) addTo(this.byCenter, `${String(circle.center)} ${name}`, zone);
    else addTo(this.drawnByName, name, { ...zone, boxes: fences.map((fence) => fenceBounds(fence)) });
  }

  /** The zone's id. */
  match(draft: ZoneDraft): string | undefined {
    const { externalId, tags = [] } = draft.fields;
    const zone = (externalId ? this.withExternalId(externalId, tags) : undefined) ?? this.withName(draft);
    if (zone) this.taken.add(zone);
    return zone?.id;
  }

  /** The same name in the same place, even if someone has since resized or redrawn it. */
  private withName(draft: ZoneDraft): KnownZone | undefined {
    const [name, { fences }, point] = [nameOf(draft), draft.fields, barePoint(draft)];
    const same = this.byLikeness.size > 0 ? this.byLikeness.get(likeness(name, fences))?.shift() : undefined;
    const zone = same ?? this.byCenter.get(`${String(onlyCircle(fences)?.center)} ${name}`)?.shift();
    const drawn = this.drawnByName.get(name) ?? [];
    if (zone || !point || drawn.length > MOST_NAMESAKES) return zone;
    return drawn.find((one) => !this.taken.has(one) && isNear(point, one.boxes));
  }

  private withExternalId(externalId: string, tags: string[]): KnownZone | undefined {
    const digits = digitsOf(externalId);
    const known = this.byExternalId.get(externalId) ?? (digits ? this.byDigits.get(digits) : undefined);
    const free = known?.filter((zone) => !this.taken.has(zone)) ?? [];
    const tagged = free.filter((zone) => tags.every((tag) => zone.tags.includes(tag)));
    if (this.origin === 'radar') return tagged[0];
    if (free.length < 2) return free[0];
    // An export lists zones oldest first, as they are here.
    if (tagged.length === 1 || (tagged[0] && this.origin === 'export')) return tagged[0];
    throw new RowError(
      `${free.length} zones have the external id ${quoted(externalId)}; add a tag that only one has`,
    );
  }
}
