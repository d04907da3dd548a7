import * as z from 'zod';
import { idSchema } from './common';
import { propertyNameSchema } from './device';
import { parseInstant } from './time';
import { OUTCOMES } from './vocabulary';

const daySchema = z
  .string()
  .refine((text) => parseInstant(text) !== null, 'Expected a date such as 2026-06-01');

export const periodQuerySchema = z.object({
  from: daySchema
    .optional()
    .describe('The first day, in the app’s time zone. By default 29 days before `to`.'),
  to: daySchema.optional().describe('The last day, inclusive. By default today.'),
});
export type PeriodQuery = z.output<typeof periodQuerySchema>;

const splitByZone = propertyNameSchema.optional().describe('The name of a zone property, for `zoneSplit`.');

export const zoneReportQuerySchema = periodQuerySchema.extend({
  splitByZone,
  zoneId: idSchema.optional(),
  zoneTag: z.string().max(100).optional(),
});
export const campaignReportQuerySchema = periodQuerySchema.extend({
  splitBy: propertyNameSchema.optional().describe('The name of a device property.'),
  splitByZone,
});
export type ZoneReportQuery = z.output<typeof zoneReportQuerySchema>;
export type CampaignReportQuery = z.output<typeof campaignReportQuerySchema>;

export const periodSchema = z.object({
  from: z.string(),
  to: z.string(),
  endsAt: z
    .string()
    .describe('Midnight, but a previous period stops at the point that its successor has reached.'),
  timeZone: z.string(),
  interval: z.enum(['hour', 'day']).describe('The step of `series`: hours for one or two days.'),
});
export type ReportPeriod = z.infer<typeof periodSchema>;

/** What every report has: totals and a series, for its period and for the one of equal length before it. */
function overTime<Totals extends z.ZodRawShape, Step extends z.ZodRawShape>(
  totals: Totals,
  step: Step,
): z.ZodObject<{
  period: typeof periodSchema;
  totals: z.ZodObject<Totals>;
  series: z.ZodArray<z.ZodObject<Step & { start: z.ZodString }>>;
}> {
  const series = z.array(z.object({ ...step, start: z.string() }));
  return z.object({ period: periodSchema, totals: z.object(totals), series }) as never;
}

const namedZone = { zoneId: idSchema, name: z.string() };
const zoneGroup = {
  value: z.string().nullable().describe('Null for zones without the property.'),
  zones: z.int().describe('How many rows of `zones` it covers.'),
};
const bandsSchema = z.array(
  z.object({ fromSeconds: z.number(), toSeconds: z.number().nullable(), visits: z.int() }),
);
export type Band = z.infer<typeof bandsSchema>[number];

const visitFigures = {
  visits: z.int().describe('Entries and crossings.'),
  devices: z.int(),
  returningDevices: z.int().describe('Those that came on more than one day of the period.'),
  averageDwellMs: z.number().nullable().describe('Of the visits that ended in the period.'),
  peakOccupancy: z.int().describe('The most devices in one zone at once.'),
  peakAt: z.string().nullable(),
};
const zonesOverTime = overTime(visitFigures, { visits: z.int(), devices: z.int() });
export const zoneReportSchema = zonesOverTime.extend({
  previous: zonesOverTime,
  zones: z.array(
    z.object({
      ...namedZone,
      ...visitFigures,
      previousVisits: z.int(),
      peakPeople: z
        .int()
        .nullable()
        .describe('The most people at once. Null with no counter and one person a device.'),
      peopleSource: z
        .enum(['estimate', 'counter'])
        .nullable()
        .describe('An estimate goes by today’s people per device.'),
    }),
  ),
  zoneSplit: z
    .array(z.object({ ...zoneGroup, ...visitFigures, previousVisits: z.int() }))
    .describe('A device counts once for each value, however many of its zones it visited.'),
  dwell: bandsSchema,
  weekHours: z.array(z.array(z.int())).describe('Visits by weekday, from Monday, and by hour.'),
  flows: z.array(
    z.object({
      fromZoneId: idSchema,
      fromName: z.string(),
      toZoneId: idSchema,
      toName: z.string(),
      moves: z.int(),
      devices: z.int().describe('Those that made the moves, each once.'),
    }),
  ),
});
export type ZoneReport = z.infer<typeof zoneReportSchema>;

const funnel = {
  triggered: z.int(),
  sent: z.int().describe('Fired, whether or not it reached the device.'),
  opened: z.int(),
};
export const outcomeCountsSchema = z.partialRecord(z.enum(OUTCOMES), z.int());
export type OutcomeCounts = z.infer<typeof outcomeCountsSchema>;

const campaignOverTime = overTime(
  { ...funnel, devices: z.int().describe('Those that were sent it.') },
  funnel,
);
export const campaignReportSchema = campaignOverTime.extend({
  previous: campaignOverTime,
  outcomes: outcomeCountsSchema,
  zones: z.array(z.object({ ...namedZone, ...funnel })),
  zoneSplit: z.array(z.object({ ...zoneGroup, ...funnel })),
  split: z.array(z.object({ value: z.string().nullable(), ...funnel })),
});
export type CampaignReport = z.infer<typeof campaignReportSchema>;

const attributed = {
  events: z.int(),
  visits: z.int().describe('Filed under the time of their in-app event.'),
};
const attributionOverTime = overTime(
  {
    ...attributed,
    devices: z.int(),
    visitingDevices: z.int(),
    rate: z.number().nullable().describe('`visitingDevices` as a share of `devices`, from 0 to 1.'),
    medianSecondsToVisit: z.number().nullable(),
  },
  attributed,
);
export const attributionReportSchema = attributionOverTime.extend({
  previous: attributionOverTime,
  timeToVisit: bandsSchema,
  zones: z.array(z.object({ ...namedZone, visits: z.int() })),
});
export type AttributionReport = z.infer<typeof attributionReportSchema>;

const differenceSchema = z.object({
  estimate: z.number().describe('One rate less the other: 0.05 is five percentage points.'),
  low: z.number().describe('With `high`, the 95% interval.'),
  high: z.number(),
  verdict: z.enum(['higher', 'lower', 'unclear', 'too_little_data']),
});
export type Difference = z.infer<typeof differenceSchema>;

const groupSchema = z.object({ devices: z.int(), converted: z.int(), rate: z.number().nullable() });
export type LiftGroup = z.infer<typeof groupSchema>;

export const liftReportSchema = z.object({
  period: periodSchema,
  sent: groupSchema,
  heldOut: groupSchema,
  lift: differenceSchema.nullable().describe('Null while either group is empty.'),
  variants: z.array(
    groupSchema.extend({
      name: z.string(),
      lift: differenceSchema.nullable(),
      againstOriginal: differenceSchema.nullable(),
    }),
  ),
  pendingDevices: z.int().describe('Not converted, but still within the goal’s window.'),
  undeliveredDevices: z
    .int()
    .describe('In `sent`, though their first trigger came too late or was declined.'),
});
export type LiftReport = z.infer<typeof liftReportSchema>;
