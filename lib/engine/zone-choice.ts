import type { PropertyValue } from '../model/device';
import type { ZoneChoice, ZoneTest } from '../model/zone-choice';
import type { ZoneRule } from './rule-zone';

type Candidate = Pick<ZoneRule, 'id' | 'tags' | 'properties'>;
type Matcher = (zone: Candidate) => boolean;

/** A date at midnight UTC is only its day. */
export function propertyText(value: PropertyValue): string {
  return typeof value === 'object' ? value.date.replace('T00:00:00.000Z', '') : String(value).trim();
}

/** Lists come from spreadsheets, where next month's may spell a value in another case or type. */
const keyOf = (value: PropertyValue): string => propertyText(value).toLowerCase();

function valueMatcher(test: ZoneTest): (key: string) => boolean {
  if ('values' in test) {
    const keys = new Set(test.values.map(keyOf));
    return (key) => keys.has(key) === (test.operator === 'one_of');
  }
  return (key) => (test.operator === 'at_least' ? Number(key) >= test.value : Number(key) <= test.value);
}

function testMatcher(test: ZoneTest): Matcher {
  const matches = valueMatcher(test);
  return ({ properties = {} }) => {
    const held = Object.hasOwn(properties, test.property) ? properties[test.property] : undefined;
    const key = held === undefined ? '' : keyOf(held);
    return key !== '' && matches(key);
  };
}

function compile({ zoneIds, zoneTags = [], zoneProperties = [] }: ZoneChoice): Matcher {
  const picked = new Set(zoneIds);
  const tests = zoneProperties.map(testMatcher);
  return (zone) =>
    picked.has(zone.id) ||
    zoneTags.some((tag) => zone.tags.includes(tag)) ||
    (tests.length > 0 && tests.every((passes) => passes(zone)));
}

const matchers = new WeakMap<ZoneChoice, Matcher>();

/** Whether a campaign or a goal picks this zone: by id, by tag or by its properties. */
export function picksZone(choice: ZoneChoice, zone: Candidate): boolean {
  let matcher = matchers.get(choice);
  if (!matcher) matchers.set(choice, (matcher = compile(choice)));
  return matcher(zone);
}

export function pickedZones<Zone extends Candidate>(choice: ZoneChoice, zones: Iterable<Zone>): Zone[] {
  return [...zones].filter((zone) => picksZone(choice, zone));
}
