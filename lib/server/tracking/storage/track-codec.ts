// The stored form of observations: entries end to end, so two runs of them join by concatenation.
// An entry is a flags byte and a 48-bit time; then, as 64-bit floats, whichever of lon and lat, accuracy, speed,
// heading, battery and floor the flags name; then any activity, sightings and marks, as JSON behind a 32-bit length.
// Big-endian throughout. A plain fix takes 23 bytes, and a heartbeat 7.

import type { Fix, Observation } from '../../../model/observation';

const [IS_LATE, HAS_FIX, HAS_ACCURACY, HAS_SPEED] = [1, 2, 4, 8];
const [HAS_HEADING, HAS_BATTERY, HAS_FLOOR, HAS_REST] = [16, 32, 64, 128];
const HEAD_BYTES = 7;

export interface TrackEntry {
  observation: Observation;
  /** It arrived after a newer one, so the engine never saw it. */
  isLate: boolean;
  /** The noise filter threw its fix out. That is known only later, so it is stored as a second, marked copy. */
  isSpike?: true;
}

type Rest = Pick<Fix, 'activity'> &
  Pick<Observation, 'sightings' | 'isUntimed'> &
  Pick<TrackEntry, 'isSpike'>;

function restOf({ observation: { fix, sightings, isUntimed }, isSpike }: TrackEntry): Buffer | null {
  const activity = fix?.activity;
  if (!activity && !sightings && !isUntimed && !isSpike) return null;
  return Buffer.from(JSON.stringify({ activity, sightings, isUntimed, isSpike } satisfies Rest));
}

function sizeOf(value: number | undefined): number {
  return value === undefined ? 0 : 8;
}

export function trackBytes(entries: readonly TrackEntry[]): number {
  let bytes = 0;
  for (const entry of entries) {
    const { fix } = entry.observation;
    const rest = restOf(entry);
    bytes += HEAD_BYTES + (rest ? 4 + rest.length : 0);
    if (!fix) continue;
    bytes += 16 + sizeOf(fix.accuracy || undefined) + sizeOf(fix.speed) + sizeOf(fix.heading);
    bytes += sizeOf(fix.battery) + sizeOf(fix.floor);
  }
  return bytes;
}

/** Writes the value, if there is one, and sets its flag in the entry that began at `start`. */
function put(view: DataView, start: number, offset: number, flag: number, value: number | undefined): number {
  if (value === undefined) return offset;
  view.setUint8(start, view.getUint8(start) | flag);
  view.setFloat64(offset, value);
  return offset + 8;
}

/** Returns the offset at which the entries end. */
export function writeTrack(entries: readonly TrackEntry[], view: DataView, from: number): number {
  let offset = from;
  for (const entry of entries) {
    const { observation, isLate } = entry;
    const { time, fix } = observation;
    const rest = restOf(entry);
    const start = offset;
    view.setUint8(start, (isLate ? IS_LATE : 0) | (rest ? HAS_REST : 0));
    view.setUint16(start + 1, time / 2 ** 32);
    view.setUint32(start + 3, time);
    offset += HEAD_BYTES;
    if (fix) {
      offset = put(view, start, offset, HAS_FIX, fix.lon);
      offset = put(view, start, offset, HAS_FIX, fix.lat);
      offset = put(view, start, offset, HAS_ACCURACY, fix.accuracy || undefined);
      offset = put(view, start, offset, HAS_SPEED, fix.speed);
      offset = put(view, start, offset, HAS_HEADING, fix.heading);
      offset = put(view, start, offset, HAS_BATTERY, fix.battery);
      offset = put(view, start, offset, HAS_FLOOR, fix.floor);
    }
    if (!rest) continue;
    view.setUint32(offset, rest.length);
    new Uint8Array(view.buffer, view.byteOffset).set(rest, offset + 4);
    offset += 4 + rest.length;
  }
  return offset;
}

export const timeOfEntry = (data: Buffer, start: number): number => data.readUIntBE(start + 1, 6);

/** Where the entry that begins at `start` ends. */
export function endOfEntry(data: Buffer, start: number): number {
  const flags = data[start] as number;
  const end = start + offsetOf(flags, HAS_REST);
  return flags & HAS_REST ? end + 4 + data.readUInt32BE(end) : end;
}

const NO_REST: Rest = {};

/** Where the float that `flag` names lies in an entry, or would. */
function offsetOf(flags: number, flag: number): number {
  let offset = HEAD_BYTES + (flags & HAS_FIX ? 16 : 0);
  for (let earlier = HAS_ACCURACY; earlier < flag; earlier *= 2) if (flags & earlier) offset += 8;
  return offset;
}

function floatOfEntry(data: Buffer, start: number, flag: number): number | undefined {
  const flags = data[start] as number;
  return flags & flag ? data.readDoubleBE(start + offsetOf(flags, flag)) : undefined;
}

function restOfEntry(data: Buffer, start: number): Rest {
  const flags = data[start] as number;
  if (!(flags & HAS_REST)) return NO_REST;
  return JSON.parse(
    data.toString('utf8', start + offsetOf(flags, HAS_REST) + 4, endOfEntry(data, start)),
  ) as Rest;
}

export function fixOfEntry(data: Buffer, start: number, rest = restOfEntry(data, start)): Fix | undefined {
  if (!((data[start] as number) & HAS_FIX)) return undefined;
  return {
    time: timeOfEntry(data, start),
    lon: data.readDoubleBE(start + HEAD_BYTES),
    lat: data.readDoubleBE(start + HEAD_BYTES + 8),
    accuracy: floatOfEntry(data, start, HAS_ACCURACY) ?? 0,
    speed: floatOfEntry(data, start, HAS_SPEED),
    heading: floatOfEntry(data, start, HAS_HEADING),
    battery: floatOfEntry(data, start, HAS_BATTERY),
    floor: floatOfEntry(data, start, HAS_FLOOR),
    activity: rest.activity,
  };
}

/** In the order of arrival. */
export function decodeTrack(deviceId: string, data: Buffer): TrackEntry[] {
  const entries: TrackEntry[] = [];
  for (let at = 0; at < data.length; at = endOfEntry(data, at)) {
    const rest = restOfEntry(data, at);
    const { sightings, isUntimed, isSpike } = rest;
    entries.push({
      observation: {
        deviceId,
        time: timeOfEntry(data, at),
        fix: fixOfEntry(data, at, rest),
        sightings,
        isUntimed,
      },
      isLate: Boolean((data[at] as number) & IS_LATE),
      isSpike,
    });
  }
  return entries;
}
