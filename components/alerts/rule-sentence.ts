import { formatCount, formatDuration, plural } from '@/lib/client/format';
import { type FactName, OPERATORS } from '@/lib/model/alert-facts';
import { type AlertRule, type Comparison, type Condition, childrenOf, factIn } from '@/lib/model/alert-rules';
import { HIDDEN_ADDRESS, recipientsOf } from '@/lib/model/staff-notices';

export const FACT_WORDS: Record<FactName, string> = {
  zone_count: 'the count',
  zone_people: 'the number of people',
  seconds_since_last_report: 'the time since a device inside was heard',
  seconds_since_any_report: 'the time since any device was heard',
  seconds_since_beacon_heard: 'the time since one of the zone’s beacons was heard',
  beacon_name: 'the longest silent beacon',
  floor: 'the floor',
  floor_count: 'the number of devices on the floor',
  venue_name: 'the venue',
  venue_count: 'the number of devices in the venue',
  zone_name: 'the zone',
  zone_id: 'the zone',
  zone_tags: 'the zone’s tags',
  zone_capacity: 'the capacity',
  occupancy_percent: 'the share of capacity',
  entries_last_minute: 'the number of entries in the last minute',
  time_in_zone: 'a device’s time in the zone',
  device_id: 'the device',
  device_tags: 'the device’s tags',
};

/** By id. */
type ZoneNames = ReadonlyMap<string, string>;

function valueInWords(fact: FactName, value: unknown, zones: ZoneNames): string {
  const other = factIn(value);
  if (other) return FACT_WORDS[other];
  if (Array.isArray(value)) return value.map((item) => valueInWords(fact, item, zones)).join(', ');
  if (fact === 'zone_id' && typeof value === 'string')
    return zones.has(value) ? `“${zones.get(value)}”` : `the one with the id ${value}`;
  if (typeof value === 'string') return `“${value}”`;
  if (typeof value !== 'number') return JSON.stringify(value);
  if ((fact === 'time_in_zone' || fact.startsWith('seconds_')) && value >= 1) return formatDuration(value, 4);
  return formatCount(value) + (fact === 'occupancy_percent' ? '%' : '');
}

function inWords(condition: Condition, isNested: boolean, zones: ZoneNames): string {
  const children = childrenOf(condition);
  if (!children) {
    const { fact, operator, value } = condition as Comparison;
    const verb = (OPERATORS as Record<string, string>)[operator] ?? `passes ${operator} with`;
    return `${FACT_WORDS[fact]} ${verb} ${valueInWords(fact, value, zones)}`;
  }
  if (condition.not) return `it is not so that ${inWords(condition.not, true, zones)}`;
  const parts = children.map((child) => inWords(child, isNested || children.length > 1, zones));
  const text = parts.join(condition.all ? ' and ' : ' or ') || 'there is a zone';
  return isNested && parts.length > 1 ? `(${text})` : text;
}

/** Those who may not see the addresses are told how many there are. */
function whom(addresses: string[], written: unknown): string {
  const hidden = Array.isArray(written) ? written.filter((item) => item === HIDDEN_ADDRESS).length : 0;
  if (hidden > 0) return plural(hidden, 'address', 'addresses');
  return addresses.length > 3 ? `${addresses[0]} and ${addresses.length - 1} others` : addresses.join(', ');
}

function noticesInWords(rule: AlertRule): string {
  const { first, second, secondAfterSeconds } = recipientsOf(rule);
  const { notify_emails: notified, escalate_emails: escalated } = rule.event?.params ?? {};
  const [atOnce, later] = [whom(first, notified), whom(second, escalated)];
  const wait = formatDuration(secondAfterSeconds, 4);
  return (
    (atOnce && ` E-mail ${atOnce} as it begins.`) +
    (later && ` If nobody acknowledges within ${wait}, e-mail ${later}.`)
  );
}

export function ruleSentence(rule: AlertRule, zones: ZoneNames): string {
  const { conditions, event, name } = rule;
  const { title = name, coalescence, callback_url: url = '' } = event?.params ?? {};
  const action =
    event?.type === 'post_to_callback_url'
      ? `post to ${new URL(url).host}`
      : `show ${title ? `“${title}”` : 'a message'}`;
  const often = coalescence
    ? `, and again every ${formatDuration(coalescence, 4)} while that holds`
    : ' once';
  return `When ${inWords(conditions, false, zones)}, ${action}${often}.${noticesInWords(rule)}`;
}
