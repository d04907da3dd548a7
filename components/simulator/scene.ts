import type { Bounds } from '@/lib/geo/path';
import { distanceMeters } from '@/lib/geo/sphere';
import type { Delivery } from '@/lib/model/action';
import type { LonLat } from '@/lib/model/fence';
import type { Zone } from '@/lib/model/zone';
import { zoneCenter } from '../map/zone-features';
import type { Step } from './journey';

export const placesOf = (steps: Step[]): LonLat[] => steps.map(({ at }) => at).filter((at) => at !== null);

export function nearestZone(zones: Zone[], at: LonLat | undefined): Zone | undefined {
  const distances = zones.map((zone) => {
    const center = at && zoneCenter(zone);
    return center ? distanceMeters(...center, ...at) : Infinity;
  });
  return zones[distances.indexOf(distances.reduce((a, b) => Math.min(a, b), Infinity))];
}

/** The phone must be able to start outside, and its screen covers the map's left. */
export function withRoom(bounds: Bounds | null): Bounds | null {
  if (!bounds) return null;
  const [west, south, east, north] = bounds;
  const [x, y] = [east - west, north - south].map((size) => Math.min(size / 4, 1)) as [number, number];
  return [west - 2 * x, south - y, east + x / 2, north + y];
}

/** The latest firing first, with its actions in the campaign's order. */
export function newestFirst(actions: Delivery[]): Delivery[] {
  return actions.slice(-20).sort((a, b) => Date.parse(b.timestamp) - Date.parse(a.timestamp));
}
