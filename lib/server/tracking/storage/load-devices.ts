import type { Memory } from '../../../engine/state';
import type { Delivery } from '../../../model/action';
import type { DevicePermissions, DeviceProfile } from '../../../model/device';
import type { Fix } from '../../../model/observation';
import { texts } from '../../platform/db/binary-arrays';
import type { Db } from '../../platform/db/database';
import { epochMs } from '../../schema/fragments';
import { catchUp } from './checkpoint';
import { type DeviceRecord, newRecord } from './record';

/** A whole row as one JSON array, which the driver parses several times faster than twenty columns. */
type Row = [
  profile: [
    alias: string | null,
    kind: DeviceProfile['kind'],
    model: string | null,
    tags: string[],
    properties: DeviceProfile['properties'],
    language: string | null,
    permissions: DevicePermissions,
  ],
  tokenHash: string | null,
  times: [
    seen: number | null,
    arrived: number | null,

    due: number | null,
    heard: number | null,
    pace: number | null,
  ],
  fix: [time: number | null, lon: number, lat: number, accuracy: number, ...optional: (number | null)[]],
  memory: Memory | null,
  waiting: Delivery[] | null,
  lengths: [profile: number, state: number],
];

// Each "limit 1" keeps its table to one index look-up for each device, whatever the planner believes about sizes.
const SELECT = `
  select wanted.position::int, json_build_array(
    json_build_array(d.alias, d.kind, d.model, d.tags, d.properties, d.language, d.permissions), d.token_hash,
    array[${['p.seen_at', 'p.arrived_at', 's.due_at', 'p.heard_at'].map(epochMs).join()}, p.pace_ms],
    array[${epochMs('p.fix_at')}, p.lon, p.lat, p.accuracy, p.speed, p.battery, p.floor],
    s.memory, s.waiting,
    array[octet_length(concat(d.alias, d.model, d.tags, d.properties)), octet_length(concat(s.memory, s.waiting))]) as row
  from unnest($2::text[]) with ordinality as wanted (id, position)
  cross join lateral (select * from devices where app_id = $1 and device_id = wanted.id limit 1) d
  left join lateral (select * from device_positions where app_id = $1 and device_id = wanted.id limit 1) p on true
  left join lateral (select * from device_states where app_id = $1 and device_id = wanted.id limit 1) s on true`;

function toFix([time, lon, lat, accuracy, ...optional]: Row[3]): Fix | null {
  const [speed, battery, floor] = optional.map((value) => value ?? undefined);
  return time === null
    ? null
    : { time, lon, lat, accuracy, speed, heading: undefined, battery, floor, activity: undefined };
}

function fill(record: DeviceRecord, [profile, tokenHash, times, fix, memory, waiting, lengths]: Row): void {
  const { deviceId } = record.profile;
  const [alias, kind, model, tags, properties, language, permissions] = profile;
  const [seen, arrived, due, heard, pace] = times;
  record.isStored = true;

  record.profile = { deviceId, alias, kind, model, language, permissions, tags, properties };
  record.tokenHash = tokenHash;
  record.newest = seen ?? -1;
  record.arrivedAt = arrived ?? 0;
  record.heardAt = heard ?? Math.min(seen ?? 0, arrived ?? 0);
  record.paceMs = pace;

  record.dueAt = due ?? Infinity;
  record.fix = toFix(fix);
  record.memory = memory ?? record.memory;
  record.waiting = waiting;
  [record.profileLength, record.stateLength] = lengths;
}

/** One record for each id, blank for a device that is not stored. Pass them to `refreshHistory` before the engine. */
export async function loadDevices(db: Db, appId: string, deviceIds: string[]): Promise<DeviceRecord[]> {
  await catchUp(db, appId);
  return loadCheckpointed(db, appId, deviceIds);
}

/** The same, but with their whereabouts as of the last checkpoint: for a lane, which follows the log itself. */
export async function loadCheckpointed(db: Db, appId: string, deviceIds: string[]): Promise<DeviceRecord[]> {
  const records = deviceIds.map(newRecord);
  if (records.length === 0) return records;
  const { rows } = await db.$client.query<{ position: number; row: Row }>(SELECT, [
    appId,
    texts(deviceIds, (id) => id),
  ]);
  for (const { position, row } of rows) fill(records[position - 1] as DeviceRecord, row);
  return records;
}
