import type { Rules } from '../../../engine/rules';
import { type WantedVisits, visitsWanted, zoneIdsOf } from '../../../engine/zone-filter';
import type { HistoryTest } from '../../../model/audience';
import type { SegmentFilter, ZoneFilter } from '../../../model/segment';
import { SECOND_MS } from '../../../model/time';
import { OUTCOMES } from '../../../model/vocabulary';
import type { Parameters } from '../../platform/db/parameters';
import { epochMs } from '../../schema/fragments';
import { propertySql, tagsSql } from './profile-sql';

// Each filter as a set of device ids. A property test holds these to the engine's answers.

export interface Scope {
  rules: Rules;
  now: number;
  add: Parameters['add'];
  /** The condition that keeps any table to the app, and to the devices asked about. */
  rows: string;
  eventIds?: readonly [first: number, last: number];
  /** What to read in place of each table, to see it as it was. */
  tables: Record<'events' | 'presence', string>;
  known?: ReadonlyMap<SegmentFilter, KnownSet>;
}

/** A filter's answer that was found without SQL. */
export interface KnownSet {
  /** A bit for each number in `history_devices`, from the lowest of the first byte. */
  numbers: Buffer;
  /** Those that have no number. */
  deviceIds: string[];
  isNegated: boolean;
}

/** The devices that `select` gives, or with `isNegated` all the others. */
export interface DeviceSet {
  select: string;
  isNegated?: boolean;
}

/** The devices that have from `least` to `most` of these rows. Those with none have no row to be counted by. */
function byCount(rows: string, least: number, most: number): DeviceSet {
  const any = `select distinct device_id from ${rows}`;
  if (least === 1 && most === Infinity) return { select: any };
  if (least === 0 && most === 0) return { select: any, isNegated: true };
  const grouped = `select device_id from ${rows} group by device_id having count(*)`;
  if (least > 0)
    return { select: `${grouped} ${most < Infinity ? `between ${least} and ${most}` : `>= ${least}`}` };
  return { select: most < Infinity ? `${grouped} > ${most}` : `${grouped} < 0`, isNegated: true };
}

/** The rows, one for each visit, of the narrowest source that can tell which visits are wanted. */
function visitRows(
  { began, ended, insideFrom, leastMs = 0 }: WantedVisits,
  there: string,
  { add, tables: { events, presence } }: Scope,
): string {
  const number = (value: number): string => add(value, 'float8');
  // Stored times are whole milliseconds, so rounding a bound inwards changes no answer.
  const time = (value: number, round: (value: number) => number): string =>
    add(new Date(Math.max(-1, round(value))).toISOString(), 'timestamptz');
  const happened = (type: string, [from, to]: readonly [number, number]): string =>
    `${events} where ${there} and type = '${type}' and at between ${time(from, Math.ceil)} and ${time(to, Math.floor)}`;

  if (insideFrom === undefined && leastMs === 0) {
    if (began && !ended) return happened('enter', began);
    if (ended && !began)
      return ended[0] === Infinity ? `${presence} where ${there}` : happened('exit', ended);
  }
  const [first, last] = began ?? [-Infinity, Infinity];
  const earliestEnd = Math.max(0, first, ended?.[0] ?? 0, insideFrom ?? 0);
  const visits = `(
    select device_id, at, ${epochMs('at')} - dwell_ms as began from ${events}
      where ${there} and type = 'exit' and at >= ${time(earliestEnd, Math.ceil)} and dwell_ms >= ${number(leastMs)}
    union all select device_id, 'infinity', ${epochMs('since')} from ${presence} where ${there}) visits`;
  // Most visits are settled by when they ended, and testing that first spares working out when they began.
  const tests = [
    first > -Infinity && `began >= ${number(first)}`,
    last < Infinity && `(at <= ${time(last, Math.floor)} or began <= ${number(last)})`,
    ended && ended[1] < Infinity && `at <= ${time(ended[1], Math.floor)}`,
    insideFrom !== undefined && `(at > ${time(insideFrom, Math.floor)} or began >= ${number(insideFrom)})`,
  ];
  return `${visits} where ${tests.filter(Boolean).join(' and ') || 'true'}`;
}

function zoneSet(filter: ZoneFilter, scope: Scope): DeviceSet {
  const { rules, now, add, rows, eventIds } = scope;
  const there = `${rows} and zone_id = any(${add(zoneIdsOf(filter, rules.zones.values()), 'bigint[]')})`;
  const wanted = visitsWanted(filter, now);
  const eventType = filter.filterType === 'ENTERED' ? 'enter' : filter.filterType === 'EXITED' && 'exit';
  const source =
    eventType && eventIds
      ? `events where ${there} and type = '${eventType}' and id between ${eventIds.map((id) => add(id, 'bigint')).join(' and ')}`
      : visitRows(wanted, there, scope);
  return byCount(source, wanted.least, wanted.most);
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

function knownSet({ numbers, deviceIds, isNegated }: KnownSet, { add, rows }: Scope): DeviceSet {
  const select = `select device_id from history_devices where ${rows}
    and case when number < ${8 * numbers.length} then get_bit(${add(numbers, 'bytea')}, number) = 1 end`;
  const others = deviceIds.length > 0 ? ` union select unnest(${add(deviceIds, 'text[]')})` : '';
  return { select: select + others, isNegated };
}

export function filterSet(filter: SegmentFilter, scope: Scope): DeviceSet {
  const devices = `select device_id from devices where ${scope.rows} and`;
  const known = scope.known?.get(filter);
  if (known) return knownSet(known, scope);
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
