import { nestRings } from '../../geo/nest-rings';
import type { LonLat } from '../../model/fence';

function isRing(value: unknown): value is LonLat[] {
  const isPoint = (point: unknown): boolean =>
    Array.isArray(point) && Number.isFinite(point[0]) && Number.isFinite(point[1]);
  return Array.isArray(value) && value.length > 0 && value.every(isPoint);
}

/** Esri's formats list all of a shape's rings together, and many tools wind them the wrong way. */
export function ringsToGeometry(rings: unknown): unknown {
  // Whatever is wrong with it is reported when its row is read.
  if (!Array.isArray(rings) || !rings.every(isRing)) return { type: 'Polygon', coordinates: rings };
  const flat = rings.map((ring) => ring.map(([x, y]): LonLat => [x, y]));
  const coordinates = nestRings(flat).map((polygon) => polygon.map((index) => flat[index]));
  return { type: 'MultiPolygon', coordinates };
}
