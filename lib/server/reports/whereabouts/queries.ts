import * as z from 'zod';
import { nearbyCampaigns } from '../../../engine/explain/nearby';
import { type Page, epochMsSchema, pageQuerySchema } from '../../../model/common';
import type { DeviceVisit, KnownDevice, NearbyCampaign, TrailPoint } from '../../../model/device';
import type { Fix } from '../../../model/observation';
import { DAY_MS } from '../../../model/time';
import { beaconStore } from '../../catalog/beacons/store';
import type { RuleSet } from '../../catalog/rule-sets';
import type { Db } from '../../platform/db/database';
import { readCursor, toPage } from '../../platform/paging';
import { notFound } from '../../platform/problem';
import { refreshHistory } from '../../tracking/storage/history';
import { loadDevices } from '../../tracking/storage/load-devices';
import { readTracks } from '../../tracking/storage/read-tracks';
import type { TrackEntry } from '../../tracking/storage/track-codec';
import { listEvents } from '../events/queries';

export const trailQuerySchema = pageQuerySchema.extend({
  from: epochMsSchema.optional().describe('Inclusive. Left out, 24 hours before `to`.'),
  to: epochMsSchema.optional().describe('Exclusive. Left out, just after the newest observation.'),
});

export async function listTrail(
  db: Db,
  appId: string,
  { deviceId, lastSeenAt, heldFix }: KnownDevice,
  query: z.output<typeof trailQuerySchema>,
): Promise<Page<TrailPoint>> {
  const newest = Math.max(...[lastSeenAt, heldFix?.timestamp].map((time) => (time ? Date.parse(time) : 0)));
  const to = query.to ?? (newest || Date.now()) + 1;
  const before = readCursor(query.cursor, epochMsSchema) ?? to;
  const tracks = await readTracks(db, appId, [{ deviceId, from: query.from ?? to - DAY_MS, to: before - 1 }]);
  // Of several fixes for one instant, the one that counted came last.
  const fixes = new Map<number, Fix & Pick<TrackEntry, 'isSpike'>>();
  for (const {
    observation: { fix },
    isSpike,
    isLate,
  } of tracks.get(deviceId) ?? [])
    if (fix && !(isLate && fixes.has(fix.time))) fixes.set(fix.time, { ...fix, isSpike });
  const points = [...fixes.values()]
    .slice(-query.limit - 1)
    .reverse()
    .map(({ time, lon, lat, accuracy, speed, floor, isSpike }) => {
      return {
        timestamp: new Date(time).toISOString(),
        lon,
        lat,
        accuracy: Math.max(0, accuracy),
        speed,
        floor,
        isSpike,
      };
    });
  return toPage(points, query.limit, (point) => point.timestamp);
}

/** Open visits lead the first page, over and above its limit. */
export async function listVisits(
  db: Db,
  appId: string,
  { deviceId, zones, lastSeenAt }: KnownDevice,
  query: z.output<typeof pageQuerySchema>,
): Promise<Page<DeviceVisit>> {
  const open = (query.cursor ? [] : zones).map(({ id, name, since }): DeviceVisit => {
    const dwellMs = Math.max(0, Date.parse(lastSeenAt ?? since) - Date.parse(since));
    return { zoneId: id, zoneName: name, enteredAt: since, exitedAt: null, dwellMs };
  });
  const { items, nextCursor } = await listEvents(db, appId, { ...query, deviceId, type: 'exit' });
  const ended = items.map(({ zoneId, zoneName, timestamp, dwellMs = 0, reason }): DeviceVisit => {
    const enteredAt = new Date(Date.parse(timestamp) - dwellMs).toISOString();
    return { zoneId, zoneName, enteredAt, exitedAt: timestamp, dwellMs, reason };
  });
  return { items: [...open, ...ended], nextCursor };
}

export async function listNearby(
  db: Db,
  ruleSet: RuleSet,
  deviceId: string,
  locale?: string,
): Promise<NearbyCampaign[]> {
  const { app, rules, zones, campaigns } = ruleSet;
  const [device] = await loadDevices(db, app.id, [deviceId]);
  if (!device?.isStored) throw notFound('device');
  await refreshHistory(db, app.id, rules.recall, [device]);
  const beacons = await beaconStore.findByIds(db, app.id, [...rules.zonesByBeacon.keys()]);
  const beaconPositions = new Map(beacons.map(({ id, position }) => [id, position]));
  const around = { rules, zones: zones.values(), campaigns: campaigns.values(), beaconPositions, locale };
  return nearbyCampaigns(around, device, Date.now());
}
