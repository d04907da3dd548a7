import { HOUR_MS } from '../../../model/time';
import { BinaryArray, UTF8_BYTES, instants, texts } from '../../platform/db/binary-arrays';
import { type DeviceRecord, extendTail } from './record';
import { type Write, rowsFrom } from './statement';
import { type TrackEntry, trackBytes, writeTrack } from './track-codec';

/** A longer tail makes every update dearer, and a shorter one makes more rows in `tracks`. */
const LONGEST_TAIL_BYTES = 320;

const NOTHING: TrackEntry[] = [];

const TIMES = ['seen_at', 'arrived_at', 'fix_at', 'tail_since', 'heard_at'];
const NUMBERS = ['lon', 'lat', 'accuracy', 'floor', 'speed', 'battery', 'pace_ms'];
const CHANGING = [...TIMES, ...NUMBERS];
const SENT = rowsFrom(
  'device_id text',
  'tail bytea',
  ...TIMES.map((name) => `${name} timestamptz`),
  ...NUMBERS.map((name) => `${name} float8`),
);

const FIRST_POSITIONS = `insert into device_positions (app_id, device_id, tail, ${CHANGING.join()}) select $1, * from ${SENT}`;

/**
 * What is sent joins the stored tail, or replaces it when the tail has a new start. An upsert would lock each row before
 * updating it, which is a second write. Going by row address keeps this to one index look-up for each device.
 */
const POSITIONS = `update device_positions as old set ${CHANGING.map((name) => `${name} = sent.${name}`).join()},
    tail = case when old.tail_since = sent.tail_since then old.tail || sent.tail else sent.tail end
  from ${SENT} where old.ctid = (select ctid from device_positions where app_id = $1 and device_id = sent.device_id)`;

/** Parts of one statement all see the tables as they were before it, so this reads the old tail. */
const TRACKS = `insert into tracks (app_id, device_id, first_at, last_at, received_at, data)
  select $1, id, first, last, since, coalesce((select tail from device_positions where app_id = $1 and device_id = id), '') || added
  from ${rowsFrom('id text', 'first timestamptz', 'last timestamptz', 'since timestamptz', 'added bytea')}`;

/** A stored tail on its way to `tracks`, with `added` after it. */
interface Spill {
  deviceId: string;
  first: number;
  last: number;
  since: number;
  added: TrackEntry[];
}

function spillTail(record: DeviceRecord, added: TrackEntry[]): Spill {
  const { profile, tailFirst: first, tailLast: last, tailSince: since } = record;
  record.tailBytes = 0;
  record.tailFirst = Infinity;
  record.tailLast = -Infinity;
  return { deviceId: profile.deviceId, first, last, since, added };
}

/** Leaves in the record's arrivals only what is to go in its tail, and returns the most room that they need. */
function planTail(record: DeviceRecord, now: number, spills: Spill[]): number {
  const arrivals = record.arrivals ?? NOTHING;
  const bytes = trackBytes(arrivals);
  // Retention removes a row of `tracks` whole, so what is in one must have arrived at about the same time.
  const isOld = record.tailBytes > 0 && now - record.tailSince > HOUR_MS;
  if (isOld) spills.push(spillTail(record, NOTHING));
  if (record.tailBytes === 0) record.tailSince = now;
  extendTail(record, arrivals, bytes);
  if (isOld || record.tailBytes <= LONGEST_TAIL_BYTES) return bytes;
  spills.push(spillTail(record, arrivals));
  record.arrivals = NOTHING;
  return 0;
}

/** One pass fills every column: this runs for each fix, and a second pass would fetch each record from memory again. */
function positionValues(records: DeviceRecord[], idUnits: number, tailBytes: number): Buffer[] {
  const { length } = records;
  const [ids, tails] = [
    new BinaryArray('text', length, idUnits * UTF8_BYTES),
    new BinaryArray('bytea', length, tailBytes),
  ];
  const times = (): BinaryArray => new BinaryArray('timestamptz', length);
  const numbers = (): BinaryArray => new BinaryArray('float8', length);
  const [seen, arrived, fixed, since, heard] = [times(), times(), times(), times(), times()];
  const [lon, lat, accuracy, floor, speed, battery, pace] = [
    numbers(),
    numbers(),
    numbers(),
    numbers(),
    numbers(),
    numbers(),
    numbers(),
  ];
  for (const record of records) {
    const { fix } = record;
    ids.text(record.profile.deviceId);
    tails.bytes(record.arrivals ?? NOTHING, writeTrack);
    seen.instant(record.newest);
    arrived.instant(record.arrivedAt);
    fixed.instant(fix?.time);
    since.instant(record.tailBytes > 0 ? record.tailSince : null);
    heard.instant(record.heardAt || null);
    lon.float(fix?.lon);
    lat.float(fix?.lat);
    accuracy.float(fix?.accuracy);
    floor.float(fix?.floor);
    speed.float(fix?.speed);
    battery.float(fix?.battery);
    pace.float(record.paceMs);
    record.arrivals = null;
  }
  return [
    ids,
    tails,
    seen,
    arrived,
    fixed,
    since,
    heard,
    lon,
    lat,
    accuracy,
    floor,
    speed,
    battery,
    pace,
  ].map((column) => column.finish());
}

function spillValues(spills: Spill[]): Buffer[] {
  const added = new BinaryArray(
    'bytea',
    spills.length,
    spills.reduce((sum, spill) => sum + trackBytes(spill.added), 0),
  );
  for (const spill of spills) added.bytes(spill.added, writeTrack);
  return [
    texts(spills, (spill) => spill.deviceId),
    instants(spills, (spill) => spill.first),
    instants(spills, (spill) => spill.last),
    instants(spills, (spill) => spill.since),
    added.finish(),
  ];
}

/** The writes that store where these devices are and what they sent. */
export function positionWrites(records: DeviceRecord[], now: number): Write[] {
  const spills: Spill[] = [];
  const known = {
    name: 'positions',
    text: POSITIONS,
    records: [] as DeviceRecord[],
    idUnits: 0,
    tailBytes: 0,
  };
  const fresh = { ...known, name: 'first_positions', text: FIRST_POSITIONS, records: [] as DeviceRecord[] };
  for (const record of records) {
    const part = record.hasPosition ? known : fresh;
    record.hasPosition = true;
    part.records.push(record);
    part.idUnits += record.profile.deviceId.length;
    part.tailBytes += planTail(record, now, spills);
  }
  const writes = [known, fresh]
    .filter((part) => part.records.length > 0)
    .map((part): Write => ({ ...part, values: positionValues(part.records, part.idUnits, part.tailBytes) }));
  if (spills.length > 0) writes.push({ name: 'tracks', text: TRACKS, values: spillValues(spills) });
  return writes;
}
