import type * as z from 'zod';
import type { alertRulesSchema } from '../../../model/alert-rules';
import type { broadcastInputSchema } from '../../../model/broadcast';
import type { campaignInputSchema } from '../../../model/campaign';
import type { segmentInputSchema } from '../../../model/segment';
import { WEEKDAYS } from '../../../model/vocabulary';

const [HOUR, DAY] = [3_600, 86_400];

/** One visitor in three has the app. */
export const PEOPLE_PER_DEVICE = 3;

/** What some visitors do in the app as they arrive. */
export const BROWSING = 'viewed_market_stalls';

/** Gives the id of the zone or segment with this name. */
type IdOf = (name: string) => string;

export function demoSegments(idOf: IdOf): z.input<typeof segmentInputSchema>[] {
  return [
    {
      name: 'Music fans',
      filters: [
        { filterType: 'VISITS', zoneTag: 'music', minVisits: 3, minDwell: 600_000, withinSeconds: 7 * DAY },
      ],
    },
    {
      name: 'Members at the main stage now',
      filters: [
        { filterType: 'TAGS', tags: 'member' },
        { filterType: 'IN_NOW', regionId: idOf('Main stage') },
      ],
    },
    {
      name: 'Yet to see the gallery',
      filters: [{ filterType: 'OUT_BETWEEN', regionId: idOf('Gallery'), withinSeconds: 14 * DAY }],
    },
  ];
}

const message = (title: string, text: string): { type: 'message'; title: string; text: string }[] => [
  { type: 'message', title, text },
];

/** The first is the offer that simulated visitors respond to. */
export function demoCampaigns(idOf: IdOf): z.input<typeof campaignInputSchema>[] {
  return [
    {
      status: 'active',
      trigger: { type: 'cross', direction: 'left_to_right' },
      zoneTags: ['gate'],
      name: 'Coffee on arrival',
      limits: { maxEvents: 1, maxEventsPeriodSeconds: DAY },
      actions: message('Welcome to Lantern Island', 'Your first coffee at the Harbour café is half price.'),
      variants: [
        {
          name: 'With the view',
          title: 'Coffee with a view?',
          text: 'Half price at the Harbour café, just past the fountain.',
        },
      ],
      holdoutPercent: 20,
      goal: { type: 'visit', zoneIds: [idOf('Harbour café')], windowSeconds: 3 * HOUR },
    },
    {
      name: 'Members’ lunch',
      status: 'active',
      zoneIds: [idOf('Food hall'), idOf('Street food')],
      schedule: { hours: [{ days: WEEKDAYS.slice(0, 5), from: '11:30', to: '14:30' }] },
      audience: { tags: 'member' },
      limits: { maxEvents: 1, maxEventsPeriodSeconds: 7 * DAY },
      actions: message('Lunch for less', 'Spend your {points|saved} points at any stall until 14:30.'),
    },
    {
      name: 'Front row for regulars',
      status: 'active',
      zoneIds: [idOf('Main stage')],
      trigger: { type: 'dwell', dwellSeconds: 15 * 60 },
      audience: { segmentId: idOf('Music fans') },
      limits: { cooldownSeconds: 3 * DAY },
      actions: message(
        'Come closer',
        'You are one of our regulars. Show this at the barrier for the front row.',
      ),
    },
    {
      name: 'From the app to the market',
      kind: 'attribution',
      status: 'active',
      zoneIds: [idOf('Makers’ market')],
      attribution: { actionName: BROWSING, minDwellSeconds: 3 * 60, windowSeconds: 6 * HOUR },
    },
    {
      name: 'How was your visit?',
      status: 'draft',
      zoneTags: ['gate'],
      trigger: { type: 'cross', direction: 'right_to_left' },
      limits: { minEvents: 2, maxEvents: 1 },
      actions: message('Thanks for coming back', 'Tell us how it was, in two taps.'),
    },
  ];
}

export const DEMO_BROADCAST: z.input<typeof broadcastInputSchema> = {
  title: 'The Acoustic tent is full',
  text: 'There is plenty of room at the Main stage. (A simulated notice.)',
  expiresAfterSeconds: HOUR,
};

export const DEMO_ALERT_RULES: z.input<typeof alertRulesSchema> = {
  rules: [
    {
      name: 'Nearly full',
      conditions: { all: [{ fact: 'occupancy_percent', operator: 'greaterThanInclusive', value: 90 }] },
      event: {
        type: 'message',
        params: {
          title: '{{zone_name}} is nearly full',
          text: '{{zone_people}} simulated visitors inside, of {{zone_capacity}}.',
          coalescence: 1_800,
          coalescence_group: 'full_{{zone_id}}',
        },
      },
    },
    {
      name: 'Long wait at the desk',
      conditions: {
        all: [
          { fact: 'zone_name', operator: 'equal', value: 'Information desk' },
          { fact: 'time_in_zone', operator: 'greaterThan', value: 420 },
        ],
      },
      event: {
        type: 'message',
        params: {
          title: 'Someone is waiting',
          text: 'A simulated visitor has been at the {{zone_name}} for over 7 minutes.',
          style: 'info',
          coalescence: 1_800,
        },
      },
    },
  ],
};
