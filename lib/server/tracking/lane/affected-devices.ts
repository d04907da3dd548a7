import { BoundsIndex } from '../../../geo/bounds-index';
import type { App } from '../../../model/app';
import { MINUTE_MS, SECOND_MS } from '../../../model/time';
import type { RuleSet } from '../../catalog/rule-sets';
import { type Db, rowsOf } from '../../platform/db/database';
import type { DeviceRecord } from '../storage/record';

/** The zones whose occupancy an edit may have changed. */
export function reshapedZones(before: RuleSet, after: RuleSet): Set<string> {
  const ids = new Set<string>();
  if (before.zones === after.zones) return ids;
  for (const [id, zone] of after.zones) if (before.zones.get(id)?.footprint !== zone.footprint) ids.add(id);
  for (const id of before.zones.keys()) if (!after.zones.has(id)) ids.add(id);
  return ids;
}

/** The devices that are in those zones, or whose last fix is near enough that they now might be. `cached` has those that the tables are behind for. */
export async function affectedDevices(
  db: Db,
  ruleSet: RuleSet,
  zoneIds: Set<string>,
  cached: Iterable<DeviceRecord>,
): Promise<string[]> {
  if (zoneIds.size === 0) return [];
  const { app, rules } = ruleSet;
  const inside = await rowsOf<{ id: string }>(
    db,
    'select device_id as id from presence where app_id = $1 and zone_id = any($2::bigint[])',
    [app.id, [...zoneIds]],
  );
  const parts = [...zoneIds].flatMap((id) => rules.zones.get(id)?.parts ?? []);
  const south = parts.reduce((least, { bounds }) => Math.min(least, bounds[1]), 90);
  const north = parts.reduce((most, { bounds }) => Math.max(most, bounds[3]), -90);
  const [seenSince, arrivedSince] = [
    Date.now() - app.presenceTimeoutSeconds * SECOND_MS,
    Date.now() - MINUTE_MS,
  ];
  const present = await rowsOf<{ id: string; lon: number; lat: number }>(
    db,
    `select device_id as id, lon, lat from device_positions
     where app_id = $1 and lat between $2 and $3 and (seen_at >= $4 or arrived_at >= $5)`,
    [app.id, south, north, new Date(seenSince), new Date(arrivedSince)],
  );
  for (const { profile, fix, newest, arrivedAt } of cached) {
    if (fix && fix.lat >= south && fix.lat <= north && (newest >= seenSince || arrivedAt >= arrivedSince))
      present.push({ id: profile.deviceId, lon: fix.lon, lat: fix.lat });
  }
  const index = new BoundsIndex(parts);
  const near = present.filter(({ lon, lat }) => index.search(lon, lat, lon, lat).length > 0);
  return [...new Set([...inside, ...near].map(({ id }) => id))];
}

/** A stored due time may be early but never late, and a shorter timeout would make it so. True if any was changed. */
export async function rescheduleIfSooner(db: Db, before: App, after: App): Promise<boolean> {
  const timeouts = ['presenceTimeoutSeconds', 'beaconTimeoutSeconds'] as const;
  const confirmSeconds = ({ noiseFilter }: App): number => noiseFilter?.confirmExitSeconds ?? 0;
  if (
    timeouts.every((name) => after[name] >= before[name]) &&
    confirmSeconds(after) >= confirmSeconds(before)
  )
    return false;
  await db.$client.query('update device_states set due_at = now() where app_id = $1 and due_at > now()', [
    after.id,
  ]);
  return true;
}
