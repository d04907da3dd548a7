import type { SegmentFilter, ZoneFilter } from '../../model/segment';
import type { SegmentRule } from '../rule-items';
import type { Rules } from '../rules';
import type { Device, PastVisit } from '../state';
import { isWanted, visitsWanted } from '../zone-filter';
import { matchesHistory, matchesProperty, matchesTags } from './device-tests';

const MOST_FAILED = 3;

function visitsFor(filter: ZoneFilter, rules: Rules, { memory }: Device): PastVisit[] {
  const open = memory.visits.map(({ zoneId, since }): PastVisit => [zoneId, since, Infinity]);
  return [...(memory.history?.visits ?? []), ...open].filter(([zoneId]) =>
    filter.regionId
      ? zoneId === filter.regionId
      : rules.zones.get(zoneId)?.tags.includes(filter.zoneTag ?? ''),
  );
}

export function countVisits(filter: ZoneFilter, rules: Rules, device: Device, now: number): number {
  const wanted = visitsWanted(filter, now);
  return visitsFor(filter, rules, device).filter(([, start, end]) => isWanted(wanted, start, end)).length;
}

function matchesZoneFilter(filter: ZoneFilter, rules: Rules, device: Device, now: number): boolean {
  const { least, most } = visitsWanted(filter, now);
  const count = countVisits(filter, rules, device, now);
  return count >= least && count <= most;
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
      return matchesZoneFilter(filter, rules, device, now);
  }
}

/**
 * Null for a member. Else the filters that keep the device out: the first to fail of an ALL, or the first few of an ANY.
 * It answers from what the device carries, with no look-up. An empty ALL holds everyone; an empty ANY, no one.
 */
export function failedFilters(
  rules: Rules,
  segmentId: string,
  device: Device,
  now: number,
): SegmentFilter[] | null {
  // A segment can be nested many times over; answering each once keeps the work linear.
  const answers = new Map<string, SegmentFilter[] | null>();

  function failuresOf({ segmentType, filters, segmentIds }: SegmentRule): SegmentFilter[] | null {
    const failures: SegmentFilter[] = [];
    for (const item of [...filters, ...segmentIds]) {
      const failed =
        typeof item === 'string' ? answer(item) : matchesFilter(item, rules, device, now) ? null : [item];
      if (segmentType === 'ALL' ? failed : !failed) return failed;
      if (failed) failures.push(...failed);
    }
    return segmentType === 'ALL' ? null : failures.slice(0, MOST_FAILED);
  }

  function answer(id: string): SegmentFilter[] | null {
    const known = answers.get(id);
    if (known !== undefined) return known;
    answers.set(id, []);
    const segment = rules.segments.get(id);
    const failed = segment ? failuresOf(segment) : [];
    answers.set(id, failed);
    return failed;
  }

  return answer(segmentId);
}
