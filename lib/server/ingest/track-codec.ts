// The stored form of observations: entries end to end, so two runs of them join by concatenation.
// An entry is a flags byte and a 48-bit time; then, as 64-bit floats, lon and lat and whichever of accuracy, speed
// and heading the flags name; then anything rarer, as JSON behind a 32-bit length. Big-endian. A plain fix is 23 bytes.

import type { Fix, Observation } from '../../model/observation';

const [IS_LATE, HAS_FIX, HAS_ACCURACY, HAS_SPEED, HAS_HEADING, HAS_REST] = [1, 2, 4, 8, 16, 32];

export interface TrackEntry {
  observation: Observation;
  /** It arrived after a newer one, so the engine never saw it. */
  isLate: boolean;
}

type Rest = Pick<Fix, 'floor' | 'activity' | 'battery'> & Pick<Observation, 'sightings'>;

function restOf({ fix, sightings }: Observation): string {
  if (!sightings && fix?.floor === undefined && !fix?.activity && fix?.battery === undefined) return '';
  const rest: Rest = { floor: fix?.floor, activity: fix?.activity, battery: fix?.battery, sightings };
  return JSON.stringify(rest);
}

const LARGEST_FIXED_PART = 1 + 6 + 5 * 8 + 4;

export function encodeTrack(entries: readonly TrackEntry[]): Buffer {
  const rests = entries.map(({ observation }) => restOf(observation));
  const buffer = Buffer.allocUnsafe(
    rests.reduce((sum, rest) => sum + LARGEST_FIXED_PART + rest.length * 3, 0),
  );
  let offset = 0;
  entries.forEach(({ observation: { time, fix }, isLate }, index) => {
    const start = offset;
    let flags = isLate ? IS_LATE : 0;
    const put = (flag: number, value: number | undefined): void => {
      if (value === undefined) return;
      flags |= flag;
      offset = buffer.writeDoubleBE(value, offset);
    };
    offset = buffer.writeUIntBE(time, offset + 1, 6);
    put(HAS_FIX, fix?.lon);
    put(HAS_FIX, fix?.lat);
    put(HAS_ACCURACY, fix?.accuracy || undefined);
    put(HAS_SPEED, fix?.speed);
    put(HAS_HEADING, fix?.heading);
    const rest = rests[index];
    if (rest) {
      flags |= HAS_REST;
      const length = buffer.write(rest, offset + 4);
      offset = buffer.writeUInt32BE(length, offset) + length;
    }
    buffer[start] = flags;
  });
  return buffer.subarray(0, offset);
}

/** In the order of arrival. */
export function decodeTrack(deviceId: string, data: Buffer): TrackEntry[] {
  const entries: TrackEntry[] = [];
  for (let offset = 0; offset < data.length;) {
    const flags = data.readUInt8(offset);
    const time = data.readUIntBE(offset + 1, 6);
    offset += 7;
    const take = (flag: number): number | undefined =>
      flags & flag ? data.readDoubleBE((offset += 8) - 8) : undefined;
    const [lon, lat] = [take(HAS_FIX), take(HAS_FIX)];
    const [accuracy = 0, speed, heading] = [take(HAS_ACCURACY), take(HAS_SPEED), take(HAS_HEADING)];
    let rest: Rest = {};
    if (flags & HAS_REST) {
      const end = offset + 4 + data.readUInt32BE(offset);
      rest = JSON.parse(data.toString('utf8', offset + 4, end)) as Rest;
      offset = end;
    }
    const { battery, floor, activity, sightings } = rest;
    const hasFix = lon !== undefined && lat !== undefined;
    const fix = hasFix ? { time, lon, lat, accuracy, speed, heading, battery, floor, activity } : undefined;
    entries.push({ observation: { deviceId, time, fix, sightings }, isLate: Boolean(flags & IS_LATE) });
  }
  return entries;
}
