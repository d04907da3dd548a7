// What a segment's zone filter means, said once, as bounds on visits. The engine, the rollups and the SQL
// each only count the visits that are within the bounds.

import type { ZoneFilter } from '../model/segment';
import { SECOND_MS } from '../model/time';
import type { RuleZone } from './rule-zone';

type Span = readonly [from: number, to: number];

/** Times are epoch milliseconds, spans include both ends, and an open visit ends at Infinity. */
export interface WantedVisits {
  began?: Span;
  ended?: Span;
  /** The device was still inside at this time or later. At the instant of its exit it is out, unless it entered then too. */
  insideFrom?: number;
  leastMs?: number;
  /** How many such visits make the filter hold. */
  least: number;
  most: number;
}

type Bounds = Omit<WantedVisits, 'least' | 'most'>;

const NO_VISIT: Bounds = { began: [1, 0] };

export function zoneIdsOf({ regionId, zoneTag = '' }: ZoneFilter, zones: Iterable<RuleZone>): string[] {
  return regionId ? [regionId] : [...zones].filter(({ tags }) => tags.includes(zoneTag)).map(({ id }) => id);
}

/** The span that a filter looks at. It never reaches past `now`. */
export function filterSpan(filter: ZoneFilter, now: number): Span {
  if (filter.filterType.endsWith('_AT')) {
    const at = Date.parse(filter.atTime ?? '');
    return [at, Math.min(at, now)];
  }
  if (filter.withinSeconds) return [now - filter.withinSeconds * SECOND_MS, now];
  return [filter.from ? Date.parse(filter.from) : 0, Math.min(filter.to ? Date.parse(filter.to) : now, now)];
}

/** Inside for at least `leastMs` of the span, in one visit. */
function overlapping([from, to]: Span, leastMs = 0): Bounds {
  if (to - from < leastMs) return NO_VISIT;
  const began: Span = [-Infinity, to - leastMs];
  return leastMs > 0 ? { began, ended: [from + leastMs, Infinity], leastMs } : { began, insideFrom: from };
}

function boundsOf(filter: ZoneFilter, now: number): Bounds {
  const span = filterSpan(filter, now);
  const leastMs = filter.minDwell ?? 0;
  switch (filter.filterType) {
    case 'IN_NOW':
    case 'OUT_NOW':
      return { ended: [Infinity, Infinity] };
    case 'IN_AT':
    case 'OUT_AT':
    case 'OUT_BETWEEN':
      return overlapping(span);
    case 'IN_BETWEEN':
      return overlapping(span, leastMs);
    case 'ENTERED_BETWEEN':
      return { began: span };
    case 'EXITED_BETWEEN':
      return { ended: span };
    case 'ENTERED':
      return { began: [now, now] };
    case 'EXITED':
      return { ended: [now, now] };
    case 'VISITS':
      return { began: [span[0], Math.min(span[1], now - leastMs)], leastMs };
  }
}

export function visitsWanted(filter: ZoneFilter, now: number): WantedVisits {
  const { filterType, minVisits = 0, maxVisits = Infinity } = filter;
  const [least, most] =
    filterType === 'VISITS' ? [minVisits, maxVisits] : filterType.startsWith('OUT') ? [0, 0] : [1, Infinity];
  return { ...boundsOf(filter, now), least, most };
}

export function isWanted(
  { began, ended, insideFrom, leastMs = 0 }: WantedVisits,
  start: number,
  end: number,
): boolean {
  if (began && (start < began[0] || start > began[1])) return false;
  if (ended && (end < ended[0] || end > ended[1])) return false;
  return end - start >= leastMs && (insideFrom === undefined || end > insideFrom || start >= insideFrom);
}
