import { dueAt } from '../../engine/sweep';
import { HOUR_MS } from '../../model/time';
import { byteStrings, floats, instants, texts } from '../db/binary-arrays';
import { type DeviceRecord, extendTail } from './record';
import type { Write } from './statement';
import { encodeTrack } from './track-codec';
import type { Turn } from './turn';

/** A longer tail makes every update dearer, and a shorter one makes more rows in `tracks`. */
const LONGEST_TAIL_BYTES = 320;

const NOTHING = Buffer.alloc(0);
const idOf = (record: DeviceRecord): string => record.profile.deviceId;

function profileWrite(records: DeviceRecord[]): Write {
  return {
    name: 'profiles',
    text: `insert into devices (app_id, device_id, alias, kind, model, tags, properties, token_hash)
      select $1, * from json_to_recordset($2)
        as profile ("deviceId" text, alias text, kind text, model text, tags text[], properties jsonb, "tokenHash" text)
      on conflict (app_id, device_id) do update set (alias, kind, model, tags, properties, token_hash) =
        (excluded.alias, excluded.kind, excluded.model, excluded.tags, excluded.properties, excluded.token_hash)`,
    values: [JSON.stringify(records.map(({ profile, tokenHash }) => ({ ...profile, tokenHash })))],
  };
}

function stateWrite(records: DeviceRecord[]): Write {
  return {
    name: 'states',
    text: `insert into device_states (app_id, device_id, due_at, memory, waiting)
      select $1, id, due_at, memory::json, waiting::json
      from unnest($2::text[], $3::timestamptz[], $4::text[], $5::text[]) as state (id, due_at, memory, waiting)
      on conflict (app_id, device_id) do update
        set (due_at, memory, waiting) = (excluded.due_at, excluded.memory, excluded.waiting)`,
    values: [
      texts(records, idOf),
      instants(records, (record) => (record.dueAt < Infinity ? record.dueAt : null)),
      texts(records, (record) => JSON.stringify(record.memory)),
      texts(records, (record) => record.waiting && JSON.stringify(record.waiting)),
    ],
  };
}

interface Move {
  record: DeviceRecord;
  /** Joins the stored tail, or replaces it when the record's tail has a new start. */
  added: Buffer;
}

interface Spill {
  deviceId: string;
  first: number;
  last: number;
  since: number;
  /** Stored after the old tail. */
  added: Buffer;
}

function spillTail(record: DeviceRecord, added: Buffer): Spill {
  const spill = {
    deviceId: idOf(record),
    first: record.tailFirst,
    last: record.tailLast,
    since: record.tailSince,
    added,
  };
  record.tailBytes = 0;
  record.tailFirst = Infinity;
  record.tailLast = -Infinity;
  return spill;
}

function planMove(record: DeviceRecord, now: number, spills: Spill[]): Move {
  const arrivals = record.arrivals ?? [];
  const added = encodeTrack(arrivals);
  // Retention removes a row of `tracks` whole, so what is in one must have arrived at about the same time.
  const isOld = record.tailBytes > 0 && now - record.tailSince > HOUR_MS;
  if (isOld) spills.push(spillTail(record, NOTHING));
  if (record.tailBytes === 0) record.tailSince = now;
  extendTail(record, arrivals, added.length);
  if (isOld || record.tailBytes <= LONGEST_TAIL_BYTES) return { record, added };
  spills.push(spillTail(record, added));
  return { record, added: NOTHING };
}

function positionWrite(moves: Move[]): Write {
  return {
    name: 'positions',
    text: `insert into device_positions as old
        (app_id, device_id, seen_at, arrived_at, fix_at, lon, lat, accuracy, floor, speed, battery, tail_since, tail)
      select $1, * from unnest($2::text[], $3::timestamptz[], $4::timestamptz[], $5::timestamptz[], $6::float8[],
        $7::float8[], $8::float8[], $9::float8[], $10::float8[], $11::float8[], $12::timestamptz[], $13::bytea[])
      on conflict (app_id, device_id) do update set
        (seen_at, arrived_at, fix_at, lon, lat, accuracy, floor, speed, battery, tail_since) =
        (excluded.seen_at, excluded.arrived_at, excluded.fix_at, excluded.lon, excluded.lat, excluded.accuracy,
         excluded.floor, excluded.speed, excluded.battery, excluded.tail_since),
        tail = case when old.tail_since = excluded.tail_since then old.tail || excluded.tail else excluded.tail end`,
    values: [
      texts(moves, ({ record }) => idOf(record)),
      instants(moves, ({ record }) => record.newest),
      instants(moves, ({ record }) => record.arrivedAt),
      instants(moves, ({ record }) => record.fix?.time),
      floats(moves, ({ record }) => record.fix?.lon),
      floats(moves, ({ record }) => record.fix?.lat),
      floats(moves, ({ record }) => record.fix?.accuracy),
      floats(moves, ({ record }) => record.fix?.floor),
      floats(moves, ({ record }) => record.fix?.speed),
      floats(moves, ({ record }) => record.fix?.battery),
      instants(moves, ({ record }) => (record.tailBytes > 0 ? record.tailSince : null)),
      byteStrings(moves, ({ added }) => added),
    ],
  };
}

/** Parts of one statement all see the tables as they were before it, so this reads the old tail. */
function spillWrite(spills: Spill[]): Write {
  return {
    name: 'tracks',
    text: `insert into tracks (app_id, device_id, first_at, last_at, received_at, data)
      select $1, id, first, last, since,
        coalesce((select tail from device_positions where app_id = $1 and device_id = id), '') || added
      from unnest($2::text[], $3::timestamptz[], $4::timestamptz[], $5::timestamptz[], $6::bytea[])
        as spill (id, first, last, since, added)`,
    values: [
      texts(spills, (spill) => spill.deviceId),
      instants(spills, (spill) => spill.first),
      instants(spills, (spill) => spill.last),
      instants(spills, (spill) => spill.since),
      byteStrings(spills, (spill) => spill.added),
    ],
  };
}

/** The writes that store the turn's devices. It leaves each record as it will be once they are committed. */
export function deviceWrites({ devices, run, now }: Turn): Write[] {
  const [profiles, states]: [DeviceRecord[], DeviceRecord[]] = [[], []];
  const moves: Move[] = [];
  const spills: Spill[] = [];
  for (const record of devices.values()) {
    if (record.profileChanged) profiles.push(record);
    record.isStored ||= record.profileChanged;
    if (record.arrivals) moves.push(planMove(record, now, spills));
    const due = dueAt(run.rules, record, record.arrivedAt);
    if (record.isStored && (record.changed || due < record.dueAt || record.dueAt <= now)) {
      record.dueAt = due;
      states.push(record);
    }
    record.profileChanged = record.changed = false;
    record.arrivals = null;
  }
  const writes: Write[] = [];
  if (profiles.length > 0) writes.push(profileWrite(profiles));
  if (states.length > 0) writes.push(stateWrite(states));
  if (moves.length > 0) writes.push(positionWrite(moves));
  if (spills.length > 0) writes.push(spillWrite(spills));
  return writes;
}
