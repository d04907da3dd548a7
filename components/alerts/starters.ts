import type { FactName } from '@/lib/model/alert-facts';
import type { AlertRule, Comparison } from '@/lib/model/alert-rules';

/** A common rule: one fact that passes a limit. */
export interface RuleKind {
  name: string;
  /** The label of its limit. */
  asks: string;
  /** Left out, the limit is a duration. */
  unit?: string;
  help?: string;
  limit: number;
  text: string;
  style: 'warning' | 'error';
  coalescence?: number;
}

export const KINDS = {
  occupancy_percent: {
    name: 'Over capacity',
    asks: 'Share of capacity',
    unit: '%',
    help: 'For zones that have a capacity.',
    limit: 100,
    text: '{{zone_name}} is {{occupancy_percent}}% full',
    style: 'error',
    coalescence: 300,
  },
  zone_people: {
    name: 'Too many people',
    asks: 'People inside',
    unit: ' people',
    help: 'By the zone’s counter, or else estimated from its devices.',
    limit: 400,
    text: '{{zone_people}} people at {{zone_name}}',
    style: 'warning',
    coalescence: 300,
  },
  zone_count: {
    name: 'Too many devices',
    asks: 'Devices inside',
    unit: ' devices',
    limit: 400,
    text: '{{zone_count}} devices at {{zone_name}}',
    style: 'warning',
    coalescence: 300,
  },
  time_in_zone: {
    name: 'Stays too long',
    asks: 'A device’s stay',
    limit: 1_800,
    text: '{{device_id}} has stayed too long in {{zone_name}}',
    style: 'warning',
    coalescence: 600,
  },
  entries_last_minute: {
    name: 'Sudden inflow',
    asks: 'Entries in a minute',
    unit: ' entries',
    help: 'Counts devices, not people.',
    limit: 100,
    text: '{{entries_last_minute}} devices entered {{zone_name}} in a minute',
    style: 'warning',
    coalescence: 120,
  },
  seconds_since_any_report: {
    name: 'Dead feed',
    asks: 'Silence of all devices',
    help: 'It also holds when everyone has gone home.',
    limit: 120,
    text: 'No device is being heard, so counts may be wrong',
    style: 'error',
  },
  seconds_since_last_report: {
    name: 'Zone gone silent',
    asks: 'Silence of the devices inside',
    help: 'An empty zone is not silent.',
    limit: 300,
    text: 'No device in {{zone_name}} is being heard, so its count may be wrong',
    style: 'warning',
  },
  seconds_since_beacon_heard: {
    name: 'Beacon not heard',
    asks: 'Silence of a zone’s beacon',
    help: 'A beacon is heard only while a device is near it, so allow for quiet hours.',
    limit: 86_400,
    text: '{{beacon_name}} in {{zone_name}} has not been heard',
    style: 'warning',
  },
} satisfies Partial<Record<FactName, RuleKind>>;

export type KindName = keyof typeof KINDS;
export const KIND_NAMES = Object.keys(KINDS) as [KindName, ...KindName[]];

const when = (fact: FactName, operator: string, value: unknown): Comparison => ({ fact, operator, value });

/** So that all who stay too long in a zone make one alert. It is one that none of these rules has. */
export function stayGroup(rules: AlertRule[]): string {
  const taken = new Set(rules.map(({ event }) => event?.params?.coalescence_group));
  for (let count = 1; ; count++) {
    const group = `stay${count > 1 ? count : ''}_{{zone_id}}`;
    if (!taken.has(group)) return group;
  }
}

/** For every zone, to go beside these rules. */
export function readyRule(fact: KindName, others: AlertRule[] = []): AlertRule {
  const { name, limit, text, style, coalescence }: RuleKind = KINDS[fact];
  const group = fact === 'time_in_zone' ? stayGroup(others) : undefined;
  return {
    name,
    conditions: { all: [when(fact, 'greaterThan', limit)] },
    event: { type: 'message', params: { title: name, text, style, coalescence, coalescence_group: group } },
  };
}

/** Rules that are finished in the JSON, about one of the app's own zones. */
export function jsonStarters(zoneName = 'Main stage'): AlertRule[] {
  const there = when('zone_name', 'equal', zoneName);
  return [
    {
      name: 'Post left empty',
      conditions: { all: [there, when('zone_count', 'equal', 0)] },
      event: { type: 'message', params: { title: 'Post left empty', text: 'Nobody is at {{zone_name}}' } },
    },
    {
      name: 'Call another system',
      conditions: { all: [there, when('zone_count', 'greaterThan', 400)] },
      event: {
        type: 'post_to_callback_url',
        params: {
          callback_url: 'https://example.com/alerts',
          text: '{{zone_count}} at {{zone_name}}',
          coalescence: 60,
        },
      },
    },
  ];
}
