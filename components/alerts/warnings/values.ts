import { formatDuration } from '@/lib/client/format';
import { FACTS, type FactName } from '@/lib/model/alert-facts';
import { type Comparison, factIn } from '@/lib/model/alert-rules';
import { didYouMean } from './near-miss';
import type { Surroundings } from './warning';

const isOrdering = (operator: string): boolean => /^(less|greater)Than/.test(operator);

/** A number in quotes is compared as the number. */
export const isNumeric = (value: unknown): boolean =>
  typeof value === 'number' || (typeof value === 'string' && value.trim() !== '' && !isNaN(Number(value)));

function notANumber(fact: FactName, value: unknown): string {
  const figure = parseFloat(String(value));
  const start = `${JSON.stringify(value)} is not a number, so it cannot be compared with ${fact}`;
  if (typeof value !== 'string' || isNaN(figure)) return start;
  if (value.includes('%'))
    return `${start}. ${fact === 'occupancy_percent' ? 'Write' : 'For a share of capacity, compare occupancy_percent with'} ${figure}`;
  return /second|time/.test(fact)
    ? `${start}. Write the seconds alone, such as 600`
    : `${start}. Write the digits alone`;
}

function typeWarning({ fact, operator, value }: Comparison): string | undefined {
  const { type } = FACTS[fact];
  if ((type === 'list') !== /ontain/.test(operator))
    return type === 'list'
      ? `${fact} is a list, so use "contains" or "doesNotContain"`
      : `"${operator}" works only on tags, so this never holds`;
  const other = factIn(value);
  if (other) {
    const isMismatch = type !== 'list' && !/^(in|notIn)$/.test(operator) && FACTS[other].type !== type;
    return isMismatch ? `${fact} and ${other} are of different kinds, so they cannot be compared` : undefined;
  }
  if (type === 'list')
    return typeof value === 'string' ? undefined : `"${operator}" takes one tag, in quotes`;
  if (isOrdering(operator)) {
    if (!isNumeric(value)) return type === 'number' ? notANumber(fact, value) : `"${operator}" needs numbers`;
    const isFraction = fact === 'occupancy_percent' && Number(value) > 0 && Number(value) < 1;
    if (isFraction) return `This is ${Number(value)}% of capacity. For half full, write 50`;
    return type === 'text' && !fact.endsWith('_id') ? `${fact} is text, so use "equal" or "in"` : undefined;
  }
  if (Array.isArray(value) && /qual$/.test(operator)) return 'To compare with a list, use "in" or "notIn"';
  const values = [value].flat();
  if (values.length === 0 && operator === 'in') return 'The list is empty, so this never holds';
  const odd = values.findIndex((item) => typeof item !== (type === 'number' ? 'number' : 'string'));
  if (odd < 0) return undefined;
  if (type === 'text') return `${fact} is text, so put the value in quotes`;
  return isNumeric(values[odd])
    ? `${fact} is a number, so leave the quotes out`
    : notANumber(fact, values[odd]);
}

/** Why the app has no value for the fact anywhere. */
function lackOf(fact: FactName, { zones, beaconNames }: Surroundings): string | undefined {
  if (fact.includes('beacon') && beaconNames?.length === 0) return 'The app has no beacons yet';
  if (!zones) return undefined;
  if ((fact === 'occupancy_percent' || fact === 'zone_capacity') && !zones.some(({ capacity }) => capacity))
    return 'No zone has a capacity yet';
  if (FACTS[fact].of === 'venue' && zones.every(({ venueId }) => venueId === null))
    return 'No enabled zone is in a venue yet';
  const hasNoFloor = FACTS[fact].of === 'floor' && zones.every(({ floor }) => floor === null);
  return hasNoFloor ? 'No enabled zone is on a floor yet' : undefined;
}

/** The values that a fact takes in this app, and how a sentence about another starts. */
function knownValues(fact: FactName, around: Surroundings): [readonly unknown[] | undefined, string] {
  const { zones, venues, zoneTags, beaconNames } = around;
  const used = zones && venues?.filter(({ id }) => zones.some(({ venueId }) => venueId === id));
  const known: Partial<Record<FactName, [readonly unknown[] | undefined, string]>> = {
    zone_name: [zones?.map(({ name }) => name), 'No enabled zone has the name'],
    zone_id: [zones?.map(({ id }) => id), 'No enabled zone has the id'],
    zone_tags: [zoneTags, 'No zone has the tag'],
    floor: [zones?.map(({ floor }) => floor), 'No enabled zone is on the floor with the level'],
    venue_name: [used?.map(({ name }) => name), 'No enabled zone is in a venue with the name'],
    beacon_name: [beaconNames, 'No beacon has the name'],
  };
  return known[fact] ?? [undefined, ''];
}

function unmatched({ fact, operator, value }: Comparison, around: Surroundings): string | undefined {
  const [known, start] = knownValues(fact, around);
  const missing = isOrdering(operator)
    ? undefined
    : known && [value].flat().find((item) => !known.includes(item));
  if (missing === undefined) return undefined;
  const names = fact === 'floor' || fact === 'zone_id' ? [] : (known as string[]);
  return `${start} “${String(missing)}”${didYouMean(String(missing), names)}`;
}

export function valueWarning(comparison: Comparison, around: Surroundings): string | undefined {
  const { fact, operator, value } = comparison;
  if (operator.includes(':')) return undefined;
  const [mistyped, other] = [typeWarning(comparison), factIn(value)];
  const lack = lackOf(fact, around) ?? (other && lackOf(other, around));
  if (mistyped || lack) return mistyped ?? `${lack}, so this never holds`;
  if (other) return undefined;
  const { presenceTimeoutSeconds: timeout = Infinity } = around;
  if (fact === 'seconds_since_last_report' && /^(greater|equal)/.test(operator) && Number(value) >= timeout)
    return `Silent devices leave their zones after ${formatDuration(timeout)}, the presence timeout, so no zone stays silent this long. Use a shorter time, or seconds_since_any_report`;
  return unmatched(comparison, around);
}
