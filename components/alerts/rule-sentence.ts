import { formatCount, formatDuration } from '@/lib/client/format';
import { type FactName, OPERATORS } from '@/lib/model/alert-facts';
import { type AlertRule, type Comparison, type Condition, childrenOf, factIn } from '@/lib/model/alert-rules';

const SUBJECTS: Record<FactName, string> = {
  zone_count: 'the count',
  zone_people: 'the number of people',
  seconds_since_last_report: 'the time since a device inside was heard',
  seconds_since_any_report: 'the time since any device was heard',
  seconds_since_beacon_heard: 'the time since a beacon was heard',
  beacon_name: 'the beacon',
  floor: 'the floor',
  floor_count: 'the floor’s count',
  venue_name: 'the venue',
  venue_count: 'the venue’s count',
  zone_name: 'the zone',
  zone_id: "the zone's id",
  zone_tags: "the zone's tags",
  zone_capacity: 'the capacity',
  occupancy_percent: 'the share of capacity',
  entries_last_minute: 'the number of entries in the last minute',
  time_in_zone: "a device's time in the zone",
  device_id: 'the device',
  device_tags: "the device's tags",
};

function valueInWords(fact: FactName, value: unknown): string {
  const other = factIn(value);
  if (other) return SUBJECTS[other];
  if (Array.isArray(value)) return value.map((item) => valueInWords(fact, item)).join(', ');
  if (typeof value === 'string') return `“${value}”`;
  if (typeof value !== 'number') return JSON.stringify(value);
  if ((fact === 'time_in_zone' || fact.startsWith('seconds_')) && value >= 1) return formatDuration(value, 4);
  return formatCount(value) + (fact === 'occupancy_percent' ? '%' : '');
}

function inWords(condition: Condition, isNested: boolean): string {
  const children = childrenOf(condition);
  if (!children) {
    const { fact, operator, value } = condition as Comparison;
    const verb = (OPERATORS as Record<string, string>)[operator] ?? `passes ${operator} with`;
    return `${SUBJECTS[fact]} ${verb} ${valueInWords(fact, value)}`;
  }
  if (condition.not) return `it is not so that ${inWords(condition.not, true)}`;
  const parts = children.map((child) => inWords(child, isNested || children.length > 1));
  const text = parts.join(condition.all ? ' and ' : ' or ') || 'there is a zone';
  return isNested && parts.length > 1 ? `(${text})` : text;
}

export function ruleSentence({ conditions, event, name }: AlertRule): string {
  const { title = name, coalescence, callback_url: url = '' } = event?.params ?? {};
  const action =
    event?.type === 'post_to_callback_url'
      ? `post to ${new URL(url).host}`
      : `show ${title ? `“${title}”` : 'a message'}`;
  const often = coalescence
    ? `, and again every ${formatDuration(coalescence, 4)} while that holds`
    : ' once';
  return `When ${inWords(conditions, false)}, ${action}${often}.`;
}
