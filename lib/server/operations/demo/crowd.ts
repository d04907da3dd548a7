import { isHeldOut } from '../../../engine/campaigns/experiment';
import { randomFrom } from '../../../engine/hash';
import { localTime } from '../../../engine/local-time';
import type { CampaignRule } from '../../../engine/rule-items';
import type { Delivery } from '../../../model/action';
import type { DevicePatch } from '../../../model/device';
import type { Observation } from '../../../model/observation';
import type { InAppEvent, Receipt } from '../../../model/sdk';
import { HOUR_MS } from '../../../model/time';
import { BROWSING } from './content';
import { lonLatOf, metersBetween } from './island/ground';
import { BEACONS, BEACON_UUID } from './island/places';
import { LONGEST_OUTING_MS, type Waypoint, planOuting, whereAt } from './outing';

/** Arrivals in each hour of a weekday, from midnight. The island never closes, so there is always someone to watch. */
const ARRIVALS = [
  24, 20, 18, 18, 18, 20, 24, 28, 34, 38, 42, 50, 58, 52, 42, 42, 48, 56, 62, 60, 50, 42, 34, 28,
];
const BY_WEEKDAY = [0.8, 0.8, 0.85, 0.9, 1.1, 1.3, 1.15];

/** Each hour of the day draws its returning visitors from one of these pools, so no one is on two outings at once. */
const POOLS = LONGEST_OUTING_MS / HOUR_MS + 2;
const POOL_SIZE = 420;

const BEACON_RANGE_METERS = 9;

export interface Outing {
  deviceId: string;
  waypoints: Waypoint[];
}

export interface Crowd {
  timeZone: string;
  /** Visitors who are sent this campaign are likelier to go to the café. */
  offer: CampaignRule | undefined;
}

/** The outings that begin in one hour since 1970. They depend on nothing else, so every server agrees on them. */
function outingsOfHour({ timeZone, offer }: Crowd, hour: number): Outing[] {
  const { weekday, minute } = localTime(timeZone, hour * HOUR_MS);
  const random = randomFrom(`hour ${hour}`);
  const count =
    (ARRIVALS[Math.floor(minute / 60)] ?? 0) * (BY_WEEKDAY[weekday] ?? 1) * (0.85 + 0.3 * random());
  const numbers = new Set(
    Array.from({ length: count }, () => (hour % POOLS) + POOLS * Math.floor(POOL_SIZE * random() ** 2)),
  );
  return [...numbers].map((number) => {
    const deviceId = `simulated-${String(number + 1).padStart(4, '0')}`;
    const start = Math.round((hour + random()) * HOUR_MS);
    return {
      deviceId,
      waypoints: planOuting(random, start, offer?.status === 'active' && !isHeldOut(offer, deviceId)),
    };
  });
}

/** Every outing that could be under way at some time from `from` to `to`. */
export function outingsDuring(crowd: Crowd, from: number, to: number): Outing[] {
  const first = Math.floor((from - LONGEST_OUTING_MS) / HOUR_MS);
  const length = Math.floor(to / HOUR_MS) - first + 1;
  return Array.from({ length }, (_, index) => outingsOfHour(crowd, first + index)).flat();
}

function observe(deviceId: string, { time, spot, floor }: Waypoint): Observation {
  const [lon, lat] = lonLatOf(spot);
  const heard = BEACONS.flatMap((beacon, index) => {
    const meters = Math.max(0.5, metersBetween(spot, beacon.spot));
    const rssi = Math.round(-59 - 20 * Math.log10(meters));
    return beacon.floor === floor && meters < BEACON_RANGE_METERS
      ? { uuid: BEACON_UUID, major: 1, minor: index + 1, rssi }
      : [];
  });
  return {
    deviceId,
    time,
    fix: { time, lon, lat, accuracy: 3, floor },
    sightings: heard.length > 0 ? heard : undefined,
  };
}

/** The past is told sparsely: a fix at each waypoint after `from`, up to and including `to`. */
export function observationsBetween(outings: Outing[], from: number, to: number): Observation[] {
  return outings.flatMap(({ deviceId, waypoints }) =>
    waypoints.filter(({ time }) => time > from && time <= to).map((waypoint) => observe(deviceId, waypoint)),
  );
}

/** A fix for everyone who is walking, and with `withStanding` for the rest too. */
export function observationsAt(outings: Outing[], time: number, withStanding: boolean): Observation[] {
  return outings.flatMap(({ deviceId, waypoints }) => {
    const now = whereAt(waypoints, time);
    return now && (now.isWalking || withStanding) ? observe(deviceId, now) : [];
  });
}

export function profileOf(deviceId: string): DevicePatch {
  const random = randomFrom(deviceId);
  const isMember = random() < 0.4;
  return {
    alias: `Simulated visitor ${Number(deviceId.split('-')[1])}`,
    model: 'Simulated',
    tags: ['simulated', ...(isMember ? ['member'] : []), ...(random() < 0.25 ? ['family'] : [])],
    properties: {
      ticket: isMember ? 'season' : random() < 0.7 ? 'day' : 'evening',
      ...(isMember && { points: 10 * Math.floor(random() * 90) }),
    },
  };
}

/** Every message is shown at once, and about a third are opened. */
export function receiptFor({ id, deviceId, timestamp }: Delivery): Receipt & { deviceId: string } {
  const type = randomFrom(`${deviceId} ${id}`)() < 0.34 ? 'opened' : 'shown';
  return { id, deviceId, type, timestamp: Date.parse(timestamp) };
}

/** Two in five look at the market's stalls in the app as they arrive. */
export function inAppEventsBetween(
  outings: Outing[],
  from: number,
  to: number,
): (InAppEvent & { deviceId: string })[] {
  return outings.flatMap(({ deviceId, waypoints: [first] }) => {
    if (!first || first.time <= from || first.time > to) return [];
    const id = `${deviceId} ${first.time}`;
    return randomFrom(id)() < 0.4 ? { id, deviceId, actionName: BROWSING, timestamp: first.time } : [];
  });
}
