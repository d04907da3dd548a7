import { randomFrom } from '../../../engine/hash';
import { HOUR_MS, MINUTE_MS, SECOND_MS } from '../../../model/time';
import type { Outing } from './crowd';
import { metersBetween } from './island/ground';
import { COUNTED_PLACE, TENT, TENT_RADIUS_METERS } from './island/places';

const LIVE_STEP_MS = 20 * SECOND_MS;
const PAST_STEP_MS = 5 * MINUTE_MS;

/** A sold-out set fills the tent this often. One began just before the demo was made, so that it opens with an incident. */
const SET_EVERY_MS = 6 * HOUR_MS;
const SET_MS = 80 * MINUTE_MS;
const HEAD_START_MS = 25 * MINUTE_MS;
const FILLING_MS = 10 * MINUTE_MS;

/** From 0 between sets to 1 during one. */
function fullness(time: number, createdAt: number): number {
  const since = time - createdAt + HEAD_START_MS;
  const into = since - Math.floor(since / SET_EVERY_MS) * SET_EVERY_MS;
  return Math.max(0, Math.min(1, into / FILLING_MS, (SET_MS - into) / FILLING_MS));
}

/** Each device comes with a party of one to five. */
function partiesInside(outings: Outing[]): { from: number; to: number; people: number }[] {
  return outings.flatMap(({ deviceId, waypoints }) => {
    const inside = waypoints.filter(({ spot }) => metersBetween(spot, TENT) < TENT_RADIUS_METERS);
    const [first, last] = [inside[0], inside.at(-1)];
    const people = 1 + Math.floor(5 * randomFrom(`party ${deviceId}`)());
    return first && last ? { from: first.time, to: last.time, people } : [];
  });
}

function multiples(step: number, after: number, upTo: number): number[] {
  const first = Math.floor(after / step) + 1;
  return Array.from({ length: Math.floor(upTo / step) - first + 1 }, (_, index) => (first + index) * step);
}

/** What the tent's counter says after `from`, up to and including `to`: sparsely, but for the last minute before `now`. */
export function countsBetween(
  outings: Outing[],
  { from, to, now, createdAt }: Record<'from' | 'to' | 'now' | 'createdAt', number>,
): { timestamp: number; count: number }[] {
  const liveFrom = Math.min(to, Math.max(from, now - MINUTE_MS));
  const times = [...multiples(PAST_STEP_MS, from, liveFrom), ...multiples(LIVE_STEP_MS, liveFrom, to)];
  const parties = times.length > 0 ? partiesInside(outings) : [];
  return times.map((timestamp) => {
    const usual = parties.reduce(
      (sum, party) => sum + (party.from <= timestamp && timestamp < party.to ? party.people : 0),
      0,
    );
    const soldOut = Math.max(usual, (COUNTED_PLACE.zone.capacity ?? 0) + Math.round(usual / 5));
    return { timestamp, count: Math.round(usual + (soldOut - usual) * fullness(timestamp, createdAt)) };
  });
}
