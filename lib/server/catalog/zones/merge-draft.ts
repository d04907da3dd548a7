import { propertyText } from '../../../engine/zone-choice';
import { RowError, quoted } from '../../../formats/file-error';
import type { ZoneDraft, ZoneFile } from '../../../formats/zones/read-zones';
import { tagsSchema } from '../../../model/common';
import type { PropertyValue } from '../../../model/device';
import { DEFAULT_RADIUS_METERS, type ZoneImportOptions } from '../../../model/import';
import { MOST_ZONE_PROPERTIES, type ZoneFields, zoneInputSchema } from '../../../model/zone';
import { tidyIdentity } from '../beacons/identity';
import type { VenueNames } from '../venues/venue-names';
import { mergeFences } from './merge-fences';
import { isWornForm } from './spreadsheet-ids';
import { nameOf } from './zone-matcher';

const DEFAULTS = zoneInputSchema.parse({ name: 'Zone' });
const MOST_BEACONS = 1_000;

type Note = (text: string) => void;

export interface MergeContext {
  options: ZoneImportOptions;
  origin: ZoneFile['origin'];
  venues: VenueNames;
  /** By identity. */
  beaconIds: Map<string, string>;
}

function withoutEmptyCells(draft: ZoneDraft, stored: ZoneFields): ZoneDraft {
  const fields = { ...draft.fields };
  for (const field of draft.empty ?? []) Reflect.deleteProperty(fields, field);
  if (fields.fences.length === 0) fields.fences = stored.fences;
  return {
    ...draft,
    fields,
    venue: draft.venue || undefined,
    beacons: draft.beacons?.length ? draft.beacons : undefined,
    properties: Object.fromEntries(
      Object.entries(draft.properties ?? {}).filter(([, value]) => value !== null),
    ),
  };
}

/** A cell has no type of its own, so one that spells the stored value is no change. Nor is a postcode's lost zero. */
function spells(given: PropertyValue, stored: PropertyValue): boolean {
  const [text, old] = [propertyText(given), propertyText(stored)];
  return text === old || (/^0\d+$/.test(old) && isWornForm(text, old));
}

function mergeProperties(
  stored: ZoneFields['properties'],
  cells: ZoneDraft['properties'] = {},
): ZoneFields['properties'] {
  const merged = new Map(Object.entries(stored));
  // "State" in this month's list is last month's "state".
  const known = new Map(
    [...merged.keys()]
      .filter((name) => !Object.hasOwn(cells, name))
      .map((name) => [name.toLowerCase(), name]),
  );
  for (const [heading, value] of Object.entries(cells)) {
    const name = merged.has(heading) ? heading : (known.get(heading.toLowerCase()) ?? heading);
    const old = merged.get(name);
    if (value === null) merged.delete(name);
    else if (old === undefined || !spells(value, old)) merged.set(name, value);
  }
  if (merged.size > MOST_ZONE_PROPERTIES)
    throw new RowError(`A zone can have at most ${MOST_ZONE_PROPERTIES} properties`);
  return Object.fromEntries(merged);
}

function findBeacons(identities: string[], { beaconIds }: MergeContext, note: Note): string[] {
  const found = identities.flatMap((identity) => beaconIds.get(tidyIdentity(identity)) ?? []);
  if (found.length < identities.length) note('Beacons that this app does not have were left out');
  if (found.length > MOST_BEACONS) throw new RowError('A zone can have at most 1,000 beacons');
  return [...new Set(found)];
}

function updated(stored: ZoneFields, draft: ZoneDraft, { origin }: MergeContext, note: Note): ZoneFields {
  const { name, externalId, enabled } = draft.fields;
  const zone = { ...stored, ...draft.fields, fences: mergeFences(stored.fences, draft, note) };
  // Two unrelated files may both number their rows from 1, and that should show in the preview.
  if (name && name !== stored.name)
    note(`The same external id renames ${quoted(stored.name)} to ${quoted(name)}`);
  if (externalId && stored.externalId && externalId !== stored.externalId) {
    note(
      'Ids that differ only in leading zeros or number format, such as 42 and 0042, were taken as the same',
    );
    if (isWornForm(externalId, stored.externalId)) zone.externalId = stored.externalId;
  }
  if (!stored.enabled && enabled === undefined)
    note('Zones that are disabled stay so, though the file lists them');
  // Radar's one tag identifies the zone; it is not the whole list.
  return origin === 'radar' ? { ...zone, tags: stored.tags } : zone;
}

/** The zone as a row leaves it: what the row says, over what is stored or else the defaults. */
export function mergeDraft(
  stored: ZoneFields | undefined,
  row: ZoneDraft,
  context: MergeContext,
  note: Note,
): ZoneFields {
  const { tag, radiusMeters, keepIfEmpty } = context.options;
  const draft = stored && keepIfEmpty ? withoutEmptyCells(row, stored) : row;
  if (!stored && draft.unsized?.length && !radiusMeters)
    note(`Points with no radius were given ${DEFAULT_RADIUS_METERS} m`);
  const zone = stored
    ? updated(stored, draft, context, note)
    : { ...DEFAULTS, name: nameOf(draft), ...draft.fields };
  zone.properties = mergeProperties(zone.properties, draft.properties);
  if (draft.beacons) zone.beaconIds = findBeacons(draft.beacons, context, note);
  if (zone.beaconIds.length + zone.fences.length === 0) {
    throw new RowError('It has no fence, and this app has none of its beacons; import the beacons first');
  }
  if (tag) {
    const tags = tagsSchema.safeParse([...new Set(zone.tags).add(tag)]);
    if (!tags.success) throw new RowError(`It has too many tags to add ${quoted(tag)}`);
    zone.tags = tags.data;
  }
  return { ...zone, ...context.venues.link(draft.venue, stored?.venueId, note) };
}
