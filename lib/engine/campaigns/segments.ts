import type { SegmentFilter, ZoneFilter } from '../../model/segment';
import { SECOND_MS } from '../../model/time';
import type { Rules } from '../rules';
import type { Device, PastVisit } from '../state';
import { matchesHistory, matchesProperty, matchesTags } from './device-tests';

/** The span that a filter looks at, both ends included. It never reaches past `now`. */
export function filterSpan(filter: ZoneFilter, now: number): [from: number, to: number] {
  if (filter.filterType.endsWith('_AT')) {
    const at = Date.parse(filter.atTime ?? '');
    return [at, Math.min(at, now)];
  }
  if (filter.withinSeconds) return [now - filter.withinSeconds * SECOND_MS, now];
  return [filter.from ? Date.parse(filter.from) : 0, Math.min(filter.to ? Date.parse(filter.to) : now, now)];
}

function visitsFor(filter: ZoneFilter, rules: Rules, { memory }: Device): PastVisit[] {
  const open = memory.visits.map(({ zoneId, since }): PastVisit => [zoneId, since, Infinity]);
  return [...(memory.history?.visits ?? []), ...open].filter(([zoneId]) =>
    filter.regionId
      ? zoneId === filter.regionId
      : rules.zones.get(zoneId)?.tags.includes(filter.zoneTag ?? ''),
  );
}

/** Tells whether a visit counts for the filter. An open one ends at Infinity. */
export function visitTest(filter: ZoneFilter, now: number): (start: number, end: number) => boolean {
  const [from, to] = filterSpan(filter, now);
  const minDwell = filter.minDwell ?? 0;
  const isInSpan = (time: number): boolean => time >= from && time <= to;
  // At the instant of its exit a device is already out, unless that is also the instant of its entry.
  const overlaps = (start: number, end: number): boolean =>
    from <= to && start <= to && (end > from || start >= from);
  switch (filter.filterType) {
    case 'IN_NOW':
    case 'OUT_NOW':
      return (_start, end) => end === Infinity;
    case 'IN_AT':
    case 'OUT_AT':
    case 'OUT_BETWEEN':
      return overlaps;
    case 'IN_BETWEEN':
      return (start, end) => overlaps(start, end) && Math.min(end, to) - Math.max(start, from) >= minDwell;
    case 'ENTERED_BETWEEN':
      return isInSpan;
    case 'EXITED_BETWEEN':
      return (_start, end) => isInSpan(end);
    case 'ENTERED':
      return (start) => start === now;
    case 'EXITED':
      return (_start, end) => end === now;
    case 'VISITS':
      return (start, end) => isInSpan(start) && Math.min(end, now) - start >= minDwell;
  }
}

/** How many visits must count for the filter to hold. */
export function visitsWanted({
  filterType,
  minVisits,
  maxVisits,
}: ZoneFilter): [least: number, most: number] {
  if (filterType === 'VISITS') return [minVisits ?? 0, maxVisits ?? Infinity];
  return filterType.startsWith('OUT') ? [0, 0] : [1, Infinity];
}

function matchesZoneFilter(filter: ZoneFilter, visits: PastVisit[], now: number): boolean {
  const counts = visitTest(filter, now);
  const [least, most] = visitsWanted(filter);
  const { length } = visits.filter(([, start, end]) => counts(start, end));
  return length >= least && length <= most;
}

function matchesFilter(filter: SegmentFilter, rules: Rules, device: Device, now: number): boolean {
  switch (filter.filterType) {
    case 'TAGS':
      return matchesTags(filter, device.profile.tags);
    case 'PROPERTY':
      return matchesProperty(filter, device.profile);
    case 'CAMPAIGN':
      return matchesHistory(filter, device, now);
    default:
      return matchesZoneFilter(filter, visitsFor(filter, rules, device), now);
  }
}

/** Answers from what the device carries, with no look-up. An empty ALL holds everyone; an empty ANY, no one. */
export function isInSegment(rules: Rules, segmentId: string, device: Device, now: number): boolean {
  // A segment can be nested many times over; answering each once keeps the work linear.
  const answers = new Map<string, boolean>();
  const holds = (id: string): boolean => {
    const segment = rules.segments.get(id);
    if (!segment || answers.has(id)) return answers.get(id) ?? false;
    answers.set(id, false);
    const combine = segment.segmentType === 'ALL' ? 'every' : 'some';
    const answer = [...segment.filters, ...segment.segmentIds][combine]((item) =>
      typeof item === 'string' ? holds(item) : matchesFilter(item, rules, device, now),
    );
    answers.set(id, answer);
    return answer;
  };
  return holds(segmentId);
}
