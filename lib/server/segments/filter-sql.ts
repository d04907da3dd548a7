import { filterSpan } from '../../engine/campaigns/segments';
import type { Rules } from '../../engine/rules';
import type { HistoryTest } from '../../model/audience';
import type { SegmentFilter, ZoneFilter } from '../../model/segment';
import { SECOND_MS } from '../../model/time';
import { OUTCOMES } from '../../model/vocabulary';
import type { Parameters } from '../db/parameters';
import { propertySql, tagsSql } from './profile-sql';

// Each filter as a set of device ids. This mirrors lib/engine/campaigns/segments.ts, and a property test holds them together.

export interface Scope {
  rules: Rules;
  now: number;
  add: Parameters['add'];
  /** The condition that keeps any table to the app, and to the devices asked about. */
  rows: string;
  eventIds?: readonly [first: number, last: number];
}

/** The devices that `select` gives, or with `isNegated` all the others. */
export interface DeviceSet {
  select: string;
  isNegated?: boolean;
}

const ms = (column: string): string => `round(date_part('epoch', ${column}) * 1000)`;

/** The devices that have from `least` to `most` of these rows. Those with none have no row to be counted by. */
function byCount(rows: string, least: number, most: number): DeviceSet {
  if (least === 1 && most === Infinity) return { select: `select distinct device_id from ${rows}` };
  const grouped = `select device_id from ${rows} group by device_id having count(*)`;
  if (least > 0)
    return { select: `${grouped} ${most < Infinity ? `between ${least} and ${most}` : `>= ${least}`}` };
  return { select: most < Infinity ? `${grouped} > ${most}` : `${grouped} < 0`, isNegated: true };
}

function zoneIdsOf({ regionId, zoneTag = '' }: ZoneFilter, { zones }: Rules): string[] {
  return regionId
    ? [regionId]
    : [...zones.values()].filter(({ tags }) => tags.includes(zoneTag)).map(({ id }) => id);
}

function zoneSet(filter: ZoneFilter, { rules, now, add, rows, eventIds }: Scope): DeviceSet {
  const { filterType: type, minDwell = 0 } = filter;
  const there = `${rows} and zone_id = any(${add(zoneIdsOf(filter, rules), 'bigint[]')})`;
  const some = (source: string): DeviceSet => ({
    ...byCount(source, 1, Infinity),
    isNegated: type.startsWith('OUT'),
  });
  if (type === 'IN_NOW' || type === 'OUT_NOW') return some(`presence where ${there}`);

  const isMoment = type === 'ENTERED' || type === 'EXITED';
  if (isMoment && eventIds) {
    const [first, last] = eventIds.map((id) => add(id, 'bigint'));
    const eventType = type === 'ENTERED' ? 'enter' : 'exit';
    return some(`events where ${there} and type = '${eventType}' and id between ${first} and ${last}`);
  }

  const span = isMoment ? ([now, now] as const) : filterSpan(filter, now);
  const number = (value: number): string => add(value, 'float8');
  const [from, to] = span.map(number);
  // No visit that ended before the span can matter to any filter.
  const visits = `(
    select device_id, ${ms('at')} - dwell_ms as began, ${ms('at')} as ended from events
    where ${there} and type = 'exit' and at >= ${add(new Date(Math.floor(span[0])), 'timestamptz')}
    union all select device_id, ${ms('since')}, 'infinity' from presence where ${there}) visits where`;
  const overlaps = `${from} <= ${to} and began <= ${to} and (ended > ${from} or began >= ${from})`;
  const began = `${visits} began between ${from} and ${to}`;
  switch (type) {
    case 'IN_AT':
    case 'OUT_AT':
    case 'OUT_BETWEEN':
      return some(`${visits} ${overlaps}`);
    case 'IN_BETWEEN':
      return some(
        `${visits} ${overlaps} and least(ended, ${to}) - greatest(began, ${from}) >= ${number(minDwell)}`,
      );
    case 'ENTERED':
    case 'ENTERED_BETWEEN':
      return some(began);
    case 'EXITED':
    case 'EXITED_BETWEEN':
      return some(`${visits} ended between ${from} and ${to}`);
    case 'VISITS': {
      const longEnough =
        minDwell > 0 ? ` and least(ended, ${number(now)}) - began >= ${number(minDwell)}` : '';
      return byCount(began + longEnough, filter.minVisits ?? 0, filter.maxVisits ?? Infinity);
    }
  }
}

function historySet(
  { campaignId, operator, times, withinSeconds }: HistoryTest,
  { now, add, rows }: Scope,
): DeviceSet {
  const recent = withinSeconds
    ? ` and at > ${add(new Date(Math.floor(now - withinSeconds * SECOND_MS)), 'timestamptz')}`
    : '';
  const outcome = `outcomes[array_position(campaign_ids, ${add(campaignId, 'int')})]`;
  const firings = `decisions where ${rows}${recent} and ${outcome} = ${OUTCOMES.indexOf('fired')}`;
  return operator === 'at_least' ? byCount(firings, times, Infinity) : byCount(firings, 0, times);
}

export function filterSet(filter: SegmentFilter, scope: Scope): DeviceSet {
  const devices = `select device_id from devices where ${scope.rows} and`;
  switch (filter.filterType) {
    case 'TAGS':
      return { select: `${devices} ${tagsSql(filter.tags, scope.add)}` };
    case 'PROPERTY':
      return { select: `${devices} ${propertySql(filter, scope.add)}` };
    case 'CAMPAIGN':
      return historySet(filter, scope);
    default:
      return zoneSet(filter, scope);
  }
}
