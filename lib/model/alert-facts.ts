/** What a rule can be about, narrowest first. It is judged once for each of the narrowest kind that it mentions. */
export const SUBJECTS = ['device', 'zone', 'floor', 'venue', 'app'] as const;
export type SubjectKind = (typeof SUBJECTS)[number];

/** What an alert rule can ask about. */
export const FACTS = {
  zone_count: {
    of: 'zone',
    type: 'number',
    help: 'How many devices are in the zone. A Geoline has no count.',
  },
  zone_people: {
    of: 'zone',
    type: 'number',
    help: 'How many people are in the zone: its counter’s figure, or else its devices times the people per device.',
  },
  zone_name: { of: 'zone', type: 'text', help: "The zone's name, exactly as written." },
  zone_id: { of: 'zone', type: 'text', help: "The zone's id, in quotes." },
  zone_tags: { of: 'zone', type: 'list', help: "The zone's tags. Use `contains`." },
  zone_capacity: { of: 'zone', type: 'number', help: "The zone's capacity, if it has one." },
  occupancy_percent: {
    of: 'zone',
    type: 'number',
    help: 'The people as a percentage of the capacity, if the zone has one.',
  },
  entries_last_minute: { of: 'zone', type: 'number', help: 'Entries and crossings in the last 60 seconds.' },
  seconds_since_last_report: {
    of: 'zone',
    type: 'number',
    help: 'Since any device that is inside the zone was heard. An empty zone has none.',
  },
  seconds_since_beacon_heard: {
    of: 'zone',
    type: 'number',
    help: 'For the longest silent of the zone’s beacons: since it was heard, or else since it was added.',
  },
  beacon_name: { of: 'zone', type: 'text', help: 'The name of that beacon.' },
  floor: { of: 'floor', type: 'number', help: 'The level of the zone’s floor: 0 is the ground.' },
  floor_count: { of: 'floor', type: 'number', help: 'Devices in the zones of the floor, each counted once.' },
  venue_name: { of: 'venue', type: 'text', help: 'The name of the zone’s venue.' },
  venue_count: { of: 'venue', type: 'number', help: 'Devices in the zones of the venue, each counted once.' },
  seconds_since_any_report: {
    of: 'app',
    type: 'number',
    help: 'Since any device of the app was heard, anywhere.',
  },
  time_in_zone: { of: 'device', type: 'number', help: 'Whole seconds since the device entered the zone.' },
  device_id: { of: 'device', type: 'text', help: "The device's id." },
  device_tags: { of: 'device', type: 'list', help: "The device's tags. Use `contains`." },
} as const;

export type FactName = keyof typeof FACTS;
export const FACT_NAMES = Object.keys(FACTS) as [FactName, ...FactName[]];

/** A fact with no value is left out. */
export type Facts = Partial<Record<FactName, string | number | readonly string[]>>;

export function isFact(name: string): name is FactName {
  return Object.hasOwn(FACTS, name);
}

/** Each operator as it reads in a sentence. */
export const OPERATORS = {
  equal: 'is',
  notEqual: 'is not',
  lessThan: 'is under',
  lessThanInclusive: 'is at most',
  greaterThan: 'is over',
  greaterThanInclusive: 'is at least',
  in: 'is one of',
  notIn: 'is not one of',
  contains: 'include',
  doesNotContain: 'do not include',
} as const;

export const DECORATORS = ['someFact', 'someValue', 'everyFact', 'everyValue', 'swap', 'not'] as const;

/** An operator, after any of json-rules-engine's decorators: `someFact:in`. */
export const OPERATOR_PATTERN = new RegExp(
  `^((${DECORATORS.join('|')}):){0,4}(${Object.keys(OPERATORS).join('|')})$`,
);
