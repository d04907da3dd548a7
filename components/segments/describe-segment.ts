import { formatDate, formatDuration, plural } from '@/lib/client/format';
import { asksIfSet } from '@/lib/model/property-operators';
import type { Segment, SegmentFilter } from '@/lib/model/segment';
import { OPERATOR_LABELS, ZONE_FILTERS, hasDwell, hasSpan } from './filter-labels';

type Names = ReadonlyMap<string, { name: string }>;

function describeFilter(filter: SegmentFilter, zones: Names): string {
  if (filter.filterType === 'TAGS') return `is tagged ${filter.tags}`;
  if (filter.filterType === 'CAMPAIGN') {
    return `had a campaign fire ${filter.operator.replace('_', ' ')} ${plural(filter.times, 'time')}`;
  }
  if (filter.filterType === 'PROPERTY') {
    const { property, operator, value } = filter;
    if (asksIfSet(operator)) return `“${property}” ${OPERATOR_LABELS[operator]}`;
    return `“${property}” ${OPERATOR_LABELS[operator]} ${typeof value === 'object' ? formatDate(value.date, 'UTC') : value}`;
  }
  const { filterType, regionId, zoneTag, withinSeconds, from, minVisits, maxVisits, minDwell } = filter;
  const place = regionId ? (zones.get(regionId)?.name ?? 'a zone') : `a zone tagged ${zoneTag}`;
  const span = withinSeconds
    ? ` in the last ${formatDuration(withinSeconds)}`
    : from
      ? ' between two times'
      : '';
  const visits = maxVisits === undefined ? `${minVisits} or more` : `${minVisits ?? 0} to ${maxVisits}`;
  const verb = filterType === 'VISITS' ? `made ${visits} visits to` : ZONE_FILTERS[filterType].toLowerCase();
  const stay = minDwell && hasDwell(filterType) ? ` for at least ${formatDuration(minDwell / 1_000)}` : '';
  return `${verb} ${place}${stay}${hasSpan(filterType) ? span : ''}`;
}

/** "made 8 or more visits to Gym in the last 7 days and is tagged member" */
export function describeSegment(segment: Segment, all: Segment[], zones: Names, levels = 2): string {
  const nested = all
    .filter(({ id }) => segment.segmentIds.includes(id))
    .map((inner) =>
      inner.hidden && levels > 0
        ? `(${describeSegment(inner, all, zones, levels - 1)})`
        : `is in ${inner.name}`,
    );
  const parts = [...segment.filters.map((filter) => describeFilter(filter, zones)), ...nested];
  const isAll = segment.segmentType === 'ALL';
  return parts.join(isAll ? ' and ' : ' or ') || (isAll ? 'every device' : 'no one');
}
