import type { PropertyValue } from '../../model/device';
import type { Miss } from '../../model/miss';
import { asksIfSet } from '../../model/property-operators';
import type { ZoneFilter } from '../../model/segment';
import { SECOND_MS } from '../../model/time';

type MissOf<Type> = Extract<Miss, { filterType: Type }>;

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

const UNITS = [
  ['day', 86_400],
  ['hour', 3_600],
  ['minute', 60],
] as const;

function lengthOf(seconds: number): string {
  const [unit, size] = UNITS.find((each) => seconds % each[1] === 0) ?? ['second', 1];
  return counted(seconds / size, unit);
}

const within = (seconds?: number): string =>
  seconds ? ` in the last ${lengthOf(seconds).replace(/^1 /, '')}` : '';

function tagsClause({ tags, held, more }: MissOf<'TAGS'>): string {
  if (held.length === 0) return `the device has no tags, and they must match ${tags}`;
  const list = held.map((tag) => `“${tag}”`).join(', ') + (more ? ` and ${more} more` : '');
  return `the device’s tags (${list}) do not match ${tags}`;
}

function shown(value: PropertyValue): string {
  if (typeof value === 'object') return value.date.replace('T00:00:00.000Z', '');
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  return typeof value === 'string' ? `“${value}”` : String(value);
}

const TYPES: Record<string, string> = { string: 'the text ', number: 'the number ', object: 'the date ' };
const typed = (value: PropertyValue): string => (TYPES[typeof value] ?? '') + shown(value);

function propertyClause({ property, operator, value, held }: MissOf<'PROPERTY'>): string {
  const isDate = typeof value === 'object';
  const demand = {
    equal: 'be',
    not_equal: held === undefined ? 'be set and not be' : 'not be',
    less: isDate ? 'be before' : 'be below',
    at_most: isDate ? 'be no later than' : 'be at most',
    greater: isDate ? 'be after' : 'be above',
    at_least: isDate ? 'be no earlier than' : 'be at least',
    contains: 'contain',
    is_set: 'be set',
    is_not_set: 'not be set',
  }[operator];
  const must = asksIfSet(operator) ? `must ${demand}` : `must ${demand} ${shown(value)}`;
  if (held === undefined) return `the device has no “${property}”, which ${must}`;
  if (!asksIfSet(operator) && typeof held !== typeof value)
    return `the device’s “${property}” is ${typed(held)}, which cannot be compared with ${typed(value)}`;
  return `the device’s “${property}” is ${held === '' ? 'empty' : shown(held)}, and ${must}`;
}

function historyClause({ campaignName, operator, times, withinSeconds, held }: MissOf<'CAMPAIGN'>): string {
  const fired = `${campaignName ? `“${campaignName}”` : 'the campaign that the filter names'} has fired for the device`;
  if (operator === 'at_least')
    return `${fired} ${counted(held, 'time')}${within(withinSeconds)}, and must have at least ${counted(times, 'time')}`;
  return times === 0
    ? `${fired}${within(withinSeconds)}, and must not have`
    : `${fired} more than the ${counted(times, 'time')} allowed${within(withinSeconds)}`;
}

/** What is true of a device that fails each filter. */
const FAILURES: Record<Exclude<ZoneFilter['filterType'], 'VISITS'>, string> = {
  IN_NOW: 'is not in',
  OUT_NOW: 'is in',
  IN_AT: 'was not in',
  OUT_AT: 'was in',
  IN_BETWEEN: 'was not in',
  OUT_BETWEEN: 'was in',
  ENTERED_BETWEEN: 'did not enter',
  EXITED_BETWEEN: 'did not leave',
  ENTERED: 'is not entering',
  EXITED: 'is not leaving',
};

function zoneClause(miss: MissOf<ZoneFilter['filterType']>): string {
  const { filterType, zoneName, zoneTag, withinSeconds, minDwell, minVisits = 0, maxVisits, held } = miss;
  const place = zoneName
    ? `“${zoneName}”`
    : zoneTag
      ? `a zone tagged “${zoneTag}”`
      : 'a zone that is switched off';
  const canStay = filterType === 'VISITS' || filterType === 'IN_BETWEEN';
  const stay = canStay && minDwell ? ` for ${lengthOf(minDwell / SECOND_MS)} or more` : '';
  const period = within(withinSeconds) || ((miss.from ?? miss.to) ? ' in the filter’s period' : '');
  if (filterType === 'VISITS') {
    const bound = held < minVisits ? `at least ${minVisits}` : `at most ${maxVisits}`;
    return `the device has made ${counted(held, 'visit')} to ${place}${stay}${period}, and must have made ${bound}`;
  }
  const when = filterType.endsWith('_AT')
    ? ' at the filter’s time'
    : filterType.endsWith('_BETWEEN')
      ? period
      : '';
  return `the device ${FAILURES[filterType]} ${place}${stay}${when}`;
}

/** "the device’s “tier” is “silver”, and must be “gold”" */
export function missClause(miss: Miss): string {
  if (miss.filterType === 'TAGS') return tagsClause(miss);
  if (miss.filterType === 'PROPERTY') return propertyClause(miss);
  return miss.filterType === 'CAMPAIGN' ? historyClause(miss) : zoneClause(miss);
}
