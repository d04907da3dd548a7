import { distanceMeters } from '../geo/sphere';
import type { Fix } from '../model/observation';
import { MINUTE_MS } from '../model/time';
import type { Stay } from './types';

const STAY_METERS = 100;
const STAY_MS = 5 * MINUTE_MS;

/** Where the device has been since it last moved on. */
export interface Anchor {
  lon: number;
  lat: number;
  since: number;
  lastAt: number;
}

const isStay = ({ since, lastAt }: Anchor): boolean => lastAt - since >= STAY_MS;

function stayAt({ lon, lat, since, lastAt }: Anchor, hasLeft: boolean): Stay {
  const iso = (time: number): string => new Date(time).toISOString();
  return { lat, lon, arrivedAt: iso(since), leftAt: hasLeft ? iso(lastAt) : null };
}

/** Gives a stay twice: when it has lasted long enough to be one, and when it ends. */
export function followStay(anchor: Anchor | null, fix: Fix, isInZone: boolean): [Anchor | null, Stay | null] {
  const { lon, lat, time, accuracy } = fix;
  if (anchor && !isInZone && distanceMeters(anchor.lon, anchor.lat, lon, lat) <= STAY_METERS + accuracy) {
    const next = { ...anchor, lastAt: time };
    return [next, isStay(next) && !isStay(anchor) ? stayAt(next, false) : null];
  }
  const next = isInZone ? null : { lon, lat, since: time, lastAt: time };
  return [next, anchor && isStay(anchor) ? stayAt(anchor, true) : null];
}
