import { withoutBlanks } from '@/lib/client/form-values';
import type { PropertyValue } from '@/lib/model/device';
import {
  GROUP_LEVELS,
  type Segment,
  type SegmentFilter,
  type SegmentGroup,
  type SegmentTree,
  isZoneFilter,
} from '@/lib/model/segment';
import { hasDwell, hasSpan } from './filter-labels';

/** Every field of every kind of filter, so that changing a filter's kind loses nothing typed. */
export const BLANK_FILTER = {
  id: null as string | number | null,
  filterType: 'IN_NOW' as SegmentFilter['filterType'],
  /** A zone's id, or "#" and a zone tag. */
  regionId: null as string | null,
  span: 'rolling' as 'rolling' | 'dates' | 'ever',
  atTime: null as string | null,
  from: null as string | null,
  to: null as string | null,
  withinSeconds: 604_800 as number | null,
  /** In seconds, where the API has milliseconds. */
  minDwell: null as number | null,
  minVisits: null as number | null,
  maxVisits: null as number | null,
  tags: '',
  property: '',
  operator: 'equal',
  value: '' as PropertyValue,
  campaignId: null as string | null,
  times: 1,
};
export type FilterValues = typeof BLANK_FILTER;

export interface GroupValues {
  id: string | null;
  segmentType: Segment['segmentType'];
  filters: FilterValues[];
  segmentIds: string[];
  /** `GroupValues` again. Saying so would send the form's path types into endless recursion. */
  groups: object[];
}
export type SegmentValues = GroupValues & Pick<Segment, 'name' | 'orderedIds' | 'hidden'>;

function filterValues(filter: SegmentFilter): FilterValues {
  const values = { ...BLANK_FILTER, withinSeconds: null, ...(withoutBlanks(filter) as object) };
  if (!isZoneFilter(filter)) return values;
  const { regionId, zoneTag, withinSeconds, from, to, minDwell, filterType } = filter;
  const span = withinSeconds || !hasSpan(filterType) ? 'rolling' : (from ?? to) ? 'dates' : 'ever';
  return {
    ...values,
    span,
    regionId: regionId ?? `#${zoneTag}`,
    minDwell: minDwell ? minDwell / 1_000 : null,
  };
}

function filterBody(values: FilterValues): object {
  const { id, filterType, regionId, span, atTime, from, to, withinSeconds, minDwell, minVisits, maxVisits } =
    values;
  const { tags, property, operator, value, campaignId, times } = values;
  if (filterType === 'TAGS') return { id, filterType, tags };
  if (filterType === 'PROPERTY') return { id, filterType, property, operator, value };
  if (filterType === 'CAMPAIGN') return { id, filterType, campaignId, operator, times, withinSeconds };
  return {
    id,
    filterType,
    ...(regionId?.startsWith('#') ? { zoneTag: regionId.slice(1) } : { regionId }),
    ...(filterType.endsWith('_AT') && { atTime }),
    // An empty box must be refused here: left out, the span would silently be all time.
    ...(hasSpan(filterType) &&
      { rolling: { withinSeconds: withinSeconds ?? 0 }, dates: { from, to }, ever: {} }[span]),
    ...(hasDwell(filterType) && { minDwell: minDwell && Math.round(minDwell * 1_000) }),
    ...(filterType === 'VISITS' && { minVisits, maxVisits }),
  };
}

function groupValues({ id, segmentType, filters, segmentIds, groups = [] }: SegmentGroup): GroupValues {
  return {
    id: id ?? null,
    segmentType,
    filters: filters.map(filterValues),
    segmentIds,
    groups: groups.map(groupValues),
  };
}

export function toValues(tree: SegmentTree): SegmentValues {
  const { name, orderedIds, hidden } = tree;
  return { name, ...groupValues(tree), id: null, orderedIds, hidden };
}

export function toBody(values: GroupValues): unknown {
  const groups = (values.groups as GroupValues[]).map(toBody);
  return withoutBlanks({
    ...values,
    filters: values.filters.map(filterBody),
    groups: groups.length > 0 ? groups : null,
  });
}

/** A segment with the hidden segments that only it uses written inline, as groups. */
export function toTree(
  segment: Segment,
  all: Segment[],
  levels = GROUP_LEVELS,
): SegmentTree & { id: string } {
  const isOwn = ({ id, hidden }: Segment): boolean =>
    hidden && levels > 0 && all.every((other) => other.segmentIds.includes(id) === (other === segment));
  const own = all.filter(isOwn);
  return {
    ...segment,
    segmentIds: segment.segmentIds.filter((id) => !own.some((group) => group.id === id)),
    groups: own.map((group) => toTree(group, all, levels - 1)),
  };
}
