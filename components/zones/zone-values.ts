import { type Zone, type ZoneFields, zoneInputSchema } from '@/lib/model/zone';

export const BLANK_ZONE: ZoneFields = { ...zoneInputSchema.parse({ name: 'New zone' }), name: '' };

function fieldsOf({ id, version, createdAt, updatedAt, timeZoneIsSet, ...fields }: Zone): ZoneFields {
  return { ...fields, timeZone: timeZoneIsSet ? fields.timeZone : null };
}

/** What the form opens with: a saved zone, a copy of one, or a blank that may already hold a beacon. */
export function startingValues(from: { zone?: Zone; original?: Zone; beaconId: string | null }): ZoneFields {
  const { zone, original, beaconId } = from;
  if (zone) return fieldsOf(zone);
  if (original) return { ...fieldsOf(original), name: `${original.name} (copy)`, externalId: null };
  return { ...BLANK_ZONE, beaconIds: beaconId ? [beaconId] : [] };
}
