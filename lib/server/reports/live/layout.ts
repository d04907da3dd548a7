import { and, eq } from 'drizzle-orm';
import type { Bounds } from '../../../geo/path';
import { wrapLongitude } from '../../../geo/sphere';
import type { LonLat } from '../../../model/fence';
import type { LiveZone } from '../../../model/live';
import type { Edit } from '../../access/editor';
import { beaconStore } from '../../catalog/beacons/store';
import type { RuleSet } from '../../catalog/rule-sets';
import { zoneStore } from '../../catalog/zones/store';
import type { Db } from '../../platform/db/database';
import { bubbles } from '../../schema/live';
import { hasOccupancy, peoplePerDeviceOf } from '../../tracking/occupancy/zone-facts';

const round = (degrees: number): number => Math.round(degrees * 1e6) / 1e6;
const sizeOf = ([west, south, east, north]: Bounds): number => east - west + north - south;

/** The enabled zones without their fences: small enough to draw ten thousand counts before any shape has loaded. */
export async function listLiveZones(db: Db, ruleSet: RuleSet): Promise<LiveZone[]> {
  const [appId, { zones }] = [ruleSet.app.id, ruleSet];
  const moved = new Map(
    (await db.select().from(bubbles).where(eq(bubbles.appId, appId))).map((row) => [row.zoneId, row]),
  );
  const enabled = [...zones.values()].filter((zone) => zone.enabled);
  const beaconIds = enabled.flatMap((zone) => (zone.parts.length === 0 ? zone.beaconIds : []));
  const beacons = new Map(
    (await beaconStore.findByIds(db, appId, beaconIds)).map(({ id, position }) => [id, position]),
  );
  return enabled.map((zone) => {
    const { id, name, capacity, venueId, floor, parts } = zone;
    const beacon = zone.beaconIds.map((beaconId) => beacons.get(beaconId)).find(Boolean);
    const [largest] = parts.map(({ bounds }) => bounds).sort((a, b) => sizeOf(b) - sizeOf(a));
    const bounds: Bounds | null = largest ?? (beacon ? [...beacon, ...beacon] : null);
    const middle: LonLat | null = bounds && [
      round(wrapLongitude((bounds[0] + bounds[2]) / 2)),
      round((bounds[1] + bounds[3]) / 2),
    ];
    const place = moved.get(id);
    return {
      id,
      name,
      capacity,
      peoplePerDevice: peoplePerDeviceOf(ruleSet, zone),
      venueId,
      floor,
      hasOccupancy: hasOccupancy(zone),
      hasCrossings: parts.some(({ shape }) => shape.isLine),
      directionNames: zone.directionNames,
      bounds: bounds && (bounds.map(round) as Bounds),
      bubble: place ? [place.lon, place.lat] : middle,
      isBubbleMoved: Boolean(place),
    };
  });
}

/** Null puts it back in the middle of its zone. */
export async function moveBubble(
  { tx, appId, changes }: Edit,
  zoneId: string,
  position: LonLat | null,
): Promise<void> {
  const { name } = await zoneStore.get(tx, appId, zoneId);
  const [old] = await tx
    .delete(bubbles)
    .where(and(eq(bubbles.appId, appId), eq(bubbles.zoneId, zoneId)))
    .returning();
  if (position) await tx.insert(bubbles).values({ appId, zoneId, lon: position[0], lat: position[1] });
  changes.push({
    kind: 'bubble',
    id: zoneId,
    before: { name, position: old ? [old.lon, old.lat] : null },
    after: { name, position },
  });
}
