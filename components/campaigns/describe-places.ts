import { formatCount, plural } from '@/lib/client/format';
import { propertyText } from '@/lib/engine/zone-choice';
import type { ZoneChoice, ZoneTest } from '@/lib/model/zone-choice';

const and = new Intl.ListFormat('en-GB');
const or = new Intl.ListFormat('en-GB', { type: 'disjunction' });

const MOST_VALUES = 4;

function describeZoneTest(test: ZoneTest): string {
  if (!('values' in test)) return `${test.property} ${test.operator.replace('_', ' ')} ${test.value}`;
  const { property, operator, values } = test;
  const list =
    values.length > MOST_VALUES
      ? `one of ${formatCount(values.length)} values`
      : or.format(values.map((value) => `“${propertyText(value)}”`));
  return `${property} ${operator === 'none_of' ? 'other than ' : ''}${list}`;
}

/** "the Shop or any zone with state “TX”". `names` and `count` are of the zones picked one by one. */
export function describePlaces(names: string[], count: number, rules: ZoneChoice = {}): string {
  const { zoneTags = [], zoneProperties = [] } = rules;
  const parts = count > 2 ? [`any of ${plural(count, 'zone')}`] : [...names];
  if (zoneTags.length > 0) parts.push(`any zone tagged ${or.format(zoneTags.map((tag) => `“${tag}”`))}`);
  if (zoneProperties.length > 0)
    parts.push(`any zone with ${and.format(zoneProperties.map(describeZoneTest))}`);
  return or.format(parts) || 'a zone';
}
