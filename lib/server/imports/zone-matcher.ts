import { createHash } from 'node:crypto';
import { RowError, quoted } from '../../formats/file-error';
import type { ZoneDraft, ZoneFile } from '../../formats/zones/read-zones';
import type { Zone } from '../../model/zone';

export type KnownZone = Pick<Zone, 'id' | 'name' | 'tags' | 'venueId'>;

/** What a zone is called when the file gives no name. */
export function nameOf({ row, fields }: ZoneDraft): string {
  return fields.name ?? `Zone ${fields.externalId ?? row}`.slice(0, 200);
}

function likeness(name: string, fences: Zone['fences']): string {
  return createHash('sha256')
    .update(JSON.stringify([name, fences]))
    .digest('base64');
}

function addTo(index: Map<string, KnownZone[]>, key: string, zone: KnownZone): void {
  const zones = index.get(key);
  if (zones) zones.push(zone);
  else index.set(key, [zone]);
}

/** Finds the zone that a row updates. No two rows get the same one. */
export class ZoneMatcher {
  private readonly byExternalId = new Map<string, KnownZone[]>();
  private readonly byLikeness = new Map<string, KnownZone[]>();
  private readonly taken = new Set<KnownZone>();

  constructor(private readonly origin: ZoneFile['origin']) {}

  add({ id, name, tags, venueId, externalId, fences }: Zone): void {
    const zone = { id, name, tags, venueId };
    if (externalId) addTo(this.byExternalId, externalId, zone);
    else addTo(this.byLikeness, likeness(name, fences), zone);
  }

  match(draft: ZoneDraft): KnownZone | undefined {
    const { externalId, tags = [], fences } = draft.fields;
    const zone = externalId ? this.withExternalId(externalId, tags) : undefined;
    if (zone) this.taken.add(zone);
    if (zone || this.byLikeness.size === 0) return zone;
    return this.byLikeness.get(likeness(nameOf(draft), fences))?.shift();
  }

  private withExternalId(externalId: string, tags: string[]): KnownZone | undefined {
    const free = this.byExternalId.get(externalId)?.filter((zone) => !this.taken.has(zone)) ?? [];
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
