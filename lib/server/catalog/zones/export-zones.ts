import { type SQL, and, sql } from 'drizzle-orm';
import { ZONE_WRITERS } from '../../../formats/zones/write-zones';
import type { ExportFormat } from '../../../model/import';
import type { Zone } from '../../../model/zone';
import type { Db } from '../../platform/db/database';
import { zones } from '../../schema/zones';
import { identitiesOf } from '../beacons/identity';
import { beaconStore } from '../beacons/store';
import { VenueNames } from '../venues/venue-names';
import { zoneStore } from './store';

const PAGE_SIZE = 500;

/** Oldest first, a few at a time. */
async function* zonePages(db: Db, appId: string, where?: SQL): AsyncGenerator<Zone[]> {
  let cursor: string | undefined;
  do {
    const page = await zoneStore.list(db, appId, { limit: PAGE_SIZE, cursor }, where);
    yield page.items;
    cursor = page.nextCursor ?? undefined;
  } while (cursor);
}

/** The file in pieces, so that 100,000 zones are never in memory at once. */
export async function* exportZones(
  db: Db,
  appId: string,
  format: ExportFormat,
  where?: SQL,
): AsyncGenerator<string> {
  const writer = ZONE_WRITERS[format];
  const venues = await VenueNames.load(db, appId);
  const identities = new Map(
    (await beaconStore.find(db, appId)).map((beacon) => [beacon.id, identitiesOf(beacon)[0]]),
  );
  let written = 0;
  const used = await db
    .selectDistinct({ name: sql<string>`jsonb_object_keys(${zones.properties})` })
    .from(zones)
    .where(and(zoneStore.live(appId), where));
  const names = used.map(({ name }) => name).sort();
  yield writer.head(names);
  for await (const page of zonePages(db, appId, where)) {
    const parts = page.map((zone) => {
      const beacons = zone.beaconIds.flatMap((id) => identities.get(id) ?? []);
      return writer.zone(
        { ...zoneStore.fieldsOf(zone), venue: venues.nameOf(zone.venueId), beacons },
        written++,
        names,
      );
    });
    yield parts.join('');
  }
  yield writer.tail;
}
