import type { Fix, Observation } from '../model/observation';
import type { Position } from '../model/position';
import { MINUTE_MS } from '../model/time';

/** Phone clocks drift by seconds. One far ahead would make every true fix after it look late. */
const FURTHEST_AHEAD_MS = 5 * MINUTE_MS;

/** Phones report a negative speed, heading or battery level when they do not know it. */
function known(value: number | null | undefined): number | undefined {
  return value == null || value < 0 ? undefined : value;
}

/** The observation that a well-formed position stands for, or why it is rejected. `now` is its time of arrival. */
export function admit(position: Position, now: number, { allowFuture = false } = {}): Observation | string {
  const { deviceId, lat, lon } = position;
  const time = position.timestamp ?? now;
  const sightings = position.beacons?.length ? position.beacons : undefined;
  if (time > now + FURTHEST_AHEAD_MS && !allowFuture) {
    return 'timestamp: More than 5 minutes in the future; check the device’s clock';
  }
  if (lat == null && lon == null && sightings) return { deviceId, time, fix: undefined, sightings };
  if (lat == null || lon == null) return `${lat == null ? 'lat' : 'lon'}: Give both lat and lon, or beacons`;
  if (lat === 0 && lon === 0) return 'lat, lon: Exactly 0,0 is what a device reports when it has no fix';
  const fix: Fix = {
    time,
    lon,
    lat,
    accuracy: position.accuracy ?? 0,
    speed: known(position.speed),
    heading: known(position.heading),
    battery: known(position.battery),
    floor: position.floor ?? undefined,
    activity: position.activity ?? undefined,
  };
  return { deviceId, time, fix, sightings };
}
