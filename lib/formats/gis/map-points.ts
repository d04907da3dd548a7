import type { LonLat } from '../../model/fence';
import { LIMITS } from '../../model/limits';
import { isRecord } from '../files/geojson';

function isNumber(value: unknown): boolean {
  return typeof value === 'number' || (typeof value === 'string' && value.trim() !== '');
}

/** An unchecked geometry with each point moved. What is malformed stays so, to be reported when its row is read. */
export function mapPoints(value: unknown, move: (point: LonLat) => LonLat, depth = 0): unknown {
  if (depth > LIMITS.nestingDepth) return null;
  const inner = (part: unknown): unknown => mapPoints(part, move, depth + 1);
  if (isRecord(value))
    return { type: value.type, geometries: inner(value.geometries), coordinates: inner(value.coordinates) };
  if (!Array.isArray(value)) return value;
  return isNumber(value[0]) && isNumber(value[1])
    ? move([Number(value[0]), Number(value[1])])
    : value.map(inner);
}
