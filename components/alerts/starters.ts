import type { AlertRule, Comparison } from '@/lib/model/alert-rules';

const when = (fact: Comparison['fact'], operator: string, value: unknown): Comparison => ({
  fact,
  operator,
  value,
});

function message(name: string, all: Comparison[], params: Record<string, unknown>): AlertRule {
  return { name, conditions: { all }, event: { type: 'message', params: { title: name, ...params } } };
}

/** Rules to start from, about one of the app's own zones. */
export function starterRules(zoneName = 'Main stage'): AlertRule[] {
  const there = when('zone_name', 'equal', zoneName);
  const crowd = [there, when('zone_count', 'greaterThan', 400)];
  const text = '{{zone_count}} at {{zone_name}}';
  return [
    message('Crowding', crowd, { text, coalescence: 60 }),
    message('Nearly full', [when('occupancy_percent', 'greaterThanInclusive', 90)], {
      text: '{{zone_name}} is {{occupancy_percent}}% full',
      style: 'error',
      coalescence: 300,
    }),
    message('Sudden rush', [when('entries_last_minute', 'greaterThan', 100)], {
      text: '{{entries_last_minute}} entered {{zone_name}} in a minute',
      coalescence: 120,
    }),
    message('Long stay', [there, when('time_in_zone', 'greaterThanInclusive', 1_800)], {
      text: '{{device_id}} has been in {{zone_name}} for 30 minutes',
    }),
    message('Post left empty', [there, when('zone_count', 'equal', 0)], {
      text: 'Nobody is at {{zone_name}}',
    }),
    {
      name: 'Call another system',
      conditions: { all: crowd },
      event: {
        type: 'post_to_callback_url',
        params: { callback_url: 'https://example.com/alerts', text, coalescence: 60 },
      },
    },
  ];
}
