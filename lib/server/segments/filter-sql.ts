import { filterSpan, visitsWanted } from '../../engine/campaigns/segments';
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
  known?: ReadonlyMap<SegmentFilter, KnownSet>;
}

/** A filter's answer that was found without SQL. */
export interface KnownSet {
  deviceIds: string[];
  isNegated: boolean;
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

export function zoneIdsOf({ regionId, zoneTag = '' }: ZoneFilter, { zones }: Rules): string[] {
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

  const [from, to] = isMoment ? [now, now] : filterSpan(filter, now);
  const number = (value: number): string => add(value, 'float8');
  // Stored times are whole milliseconds, so rounding up a fractional start changes no answer.
  const time = (value: number): string => add(new Date(Math.ceil(value)).toISOString(), 'timestamptz');
  const happened = (eventType: string): string =>
    `events where ${there} and type = '${eventType}' and at between ${time(from)} and ${time(to)}`;
  if (type === 'ENTERED' || type === 'ENTERED_BETWEEN') return some(happened('enter'));
  if (type === 'EXITED' || type === 'EXITED_BETWEEN') return some(happened('exit'));
  const counted = (source: string): DeviceSet => byCount(source, ...visitsWanted(filter));
  if (type === 'VISITS' && minDwell === 0) return counted(happened('enter'));

  const leastMs = type === 'VISITS' || type === 'IN_BETWEEN' ? minDwell : 0;
  const visits = `(
    select device_id, at, ${ms('at')} - dwell_ms as began, ${ms('at')} as ended from events
    where ${there} and type = 'exit' and at >= ${time(from)} and dwell_ms >= ${number(leastMs)}
    union all select device_id, 'infinity', ${ms('since')}, 'infinity' from presence where ${there}) visits where`;
  const lasted = (start: string, end: number): string =>
    `least(ended, ${number(end)}) - ${start} >= ${number(leastMs)}`;
  if (type === 'VISITS')
    return counted(`${visits} began between ${number(from)} and ${number(to)} and ${lasted('began', now)}`);
  if (leastMs > 0) return some(`${visits} ${lasted(`greatest(began, ${number(from)})`, to)}`);
  // Most visits end within the span, and testing that first spares working out when they began.
  const overlaps = `(at <= ${time(to)} or began <= ${number(to)}) and (at > ${time(from)} or ended > ${number(from)} or began >= ${number(from)})`;
  return some(`${visits} ${from <= to} and ${overlaps}`);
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
  const known = scope.known?.get(filter);
  if (known)
    return { ...known, select: `${devices} device_id = any(${scope.add(known.deviceIds, 'text[]')})` };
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
