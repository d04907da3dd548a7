import { type SQL, and, desc, eq, gte, isNotNull, lt, lte, or, sql } from 'drizzle-orm';
import * as z from 'zod';
import { type Page, idSchema, instantSchema } from '../../../model/common';
import type { ZoneEvent, eventQuerySchema } from '../../../model/event';
import type { Db } from '../../platform/db/database';
import { readCursor, toPage } from '../../platform/paging';
import { devices, events } from '../../schema/tracking';
import { zones } from '../../schema/zones';

/** The app's events that match, with their zone's name and their device's alias. */
export async function findEvents(
  db: Db,
  appId: string,
  where: SQL | undefined,
  order: SQL[],
  limit: number,
): Promise<ZoneEvent[]> {
  const zoneName = db.select({ name: zones.name }).from(zones).where(eq(zones.id, events.zoneId));
  const directionName = db
    .select({ name: sql`${zones.directionNames} ->> ${events.direction}::text` })
    .from(zones)
    .where(and(isNotNull(events.direction), eq(zones.id, events.zoneId)));
  const alias = db
    .select({ alias: devices.alias })
    .from(devices)
    .where(and(eq(devices.appId, events.appId), eq(devices.deviceId, events.deviceId)));
  const rows = await db
    .select({
      event: events,
      zoneName: sql<string>`(${zoneName})`,
      directionName: sql<string | null>`(${directionName})`,
      alias: sql<string | null>`(${alias})`,
    })
    .from(events)
    .where(and(eq(events.appId, appId), where))
    .orderBy(...order)
    .limit(limit);
  return rows.map(({ event, ...names }) => ({
    id: event.id,
    type: event.type,
    deviceId: event.deviceId,
    deviceAlias: names.alias ?? undefined,
    zoneId: event.zoneId,
    zoneName: names.zoneName,
    timestamp: event.at,
    dwellMs: event.dwellMs ?? undefined,
    reason: event.reason ?? undefined,
    direction: event.direction ?? undefined,
    directionName: names.directionName ?? undefined,
  }));
}

const cursorSchema = z.tuple([instantSchema, idSchema]);

export async function listEvents(
  db: Db,
  appId: string,
  query: z.output<typeof eventQuerySchema>,
): Promise<Page<ZoneEvent>> {
  const { type, deviceId, zoneId, from, to, limit } = query;
  const after = readCursor(query.cursor, cursorSchema);
  const where = and(
    type ? eq(events.type, type) : undefined,
    deviceId ? eq(events.deviceId, deviceId) : undefined,
    zoneId ? eq(events.zoneId, zoneId) : undefined,
    from === undefined ? undefined : gte(events.at, new Date(from).toISOString()),
    to === undefined ? undefined : lt(events.at, new Date(to).toISOString()),
    after && and(lte(events.at, after[0]), or(lt(events.at, after[0]), lt(events.id, after[1]))),
  );
  const found = await findEvents(db, appId, where, [desc(events.at), desc(events.id)], limit + 1);
  return toPage(found, limit, (event) => [event.timestamp, event.id]);
}
