import type { LonLat } from '../model/fence';

export const EARTH_RADIUS_METERS = 6_371_008.8;
export const RADIANS = Math.PI / 180;
export const METERS_PER_DEGREE = EARTH_RADIUS_METERS * RADIANS;

/** Brings a longitude, or a difference of two, into -180 to 180. One already there is untouched. */
export function wrapLongitude(lon: number): number {
  return lon >= -180 && lon <= 180 ? lon : lon - 360 * Math.round(lon / 360);
}

/** The copy of `lon`, among the world's repeats, that is nearest to `reference`. */
export function longitudeNear(lon: number, reference: number): number {
  return Math.abs(lon - reference) <= 180 ? lon : lon - 360 * Math.round((lon - reference) / 360);
}

/** Great-circle distance. */
export function distanceMeters(lonA: number, latA: number, lonB: number, latB: number): number {
  const halfChordSquared =
    Math.sin(((latB - latA) * RADIANS) / 2) ** 2 +
    Math.cos(latA * RADIANS) * Math.cos(latB * RADIANS) * Math.sin(((lonB - lonA) * RADIANS) / 2) ** 2;
  return 2 * EARTH_RADIUS_METERS * Math.asin(Math.min(1, Math.sqrt(halfChordSquared)));
}

/** The point reached by going along a great circle. Its longitude continues past ±180 instead of wrapping. */
export function destination([lon, lat]: LonLat, meters: number, bearingDegrees: number): LonLat {
  const arc = meters / EARTH_RADIUS_METERS;
  const bearing = bearingDegrees * RADIANS;
  const sinLat = Math.sin(lat * RADIANS);
  const cosLat = Math.cos(lat * RADIANS);
  const sinEnd = sinLat * Math.cos(arc) + cosLat * Math.sin(arc) * Math.cos(bearing);
  const east = Math.atan2(Math.sin(bearing) * Math.sin(arc) * cosLat, Math.cos(arc) - sinLat * sinEnd);
  return [lon + east / RADIANS, Math.asin(sinEnd) / RADIANS];
}

export function lengthMeters(points: readonly LonLat[]): number {
  return points.reduce(
    (sum, point, index) => sum + distanceMeters(...(points[index - 1] ?? point), ...point),
    0,
  );
}
