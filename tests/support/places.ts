import { METERS_PER_DEGREE, RADIANS } from '@/lib/geo/sphere';

const ORIGIN = { lon: -0.12, lat: 51.5 };

/** The `[lon, lat]` that lies this many metres east and north of a spot in London. */
export function point(east = 0, north = 0): [number, number] {
  return [
    ORIGIN.lon + east / METERS_PER_DEGREE / Math.cos(ORIGIN.lat * RADIANS),
    ORIGIN.lat + north / METERS_PER_DEGREE,
  ];
}

export function circle(east = 0, north = 0, radiusMeters = 100) {
  return { type: 'circle', center: point(east, north), radiusMeters };
}

/** A position for `POST /positions`. */
export function position(deviceId: string, east = 0, timestamp?: number | string, more = {}) {
  const [lon, lat] = point(east);
  return { deviceId, lon, lat, timestamp, ...more };
}

export const MESSAGE = { type: 'message', title: 'Welcome', text: 'Come in' };

/** An active campaign that sends a message on entering these zones. */
export function campaignFor(zoneIds: string[], more = {}) {
  return {
    name: 'Welcome',
    status: 'active',
    zoneIds,
    trigger: { type: 'enter' },
    actions: [MESSAGE],
    ...more,
  };
}
