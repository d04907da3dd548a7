import * as z from 'zod';
import { alertSchema } from './alert';
import { alertRulesSchema } from './alert-rules';
import { unsavedCampaignSchema } from './campaign';
import { epochMsSchema } from './common';
import { outcomeCountsSchema } from './insights';

const spanSchema = z
  .object({ from: epochMsSchema.describe('Inclusive.'), to: epochMsSchema.describe('Exclusive.') })
  .refine(({ from, to }) => from < to, { path: ['to'], error: 'The end must come after the start' });

export const campaignBacktestInputSchema = spanSchema.safeExtend({
  ignoreDates: z
    .boolean()
    .default(false)
    .describe('Runs it as if it had no start or end. Weekly hours still hold.'),
});
export const draftBacktestInputSchema = campaignBacktestInputSchema.safeExtend({
  campaign: unsavedCampaignSchema,
});
export const alertBacktestInputSchema = spanSchema.safeExtend({ rules: alertRulesSchema.shape.rules });

export const campaignBacktestSchema = z.object({
  fired: z.int(),
  devices: z.int().describe('Those that would have been sent it.'),
  outcomes: outcomeCountsSchema,
  observations: z.int().describe('How many stored observations lie in the period.'),
  firstObservationAt: z.string().nullable(),
});
export type CampaignBacktest = z.infer<typeof campaignBacktestSchema>;

export const alertBacktestSchema = z.object({
  fired: z.int(),
  incidents: z.int(),
  untestedFacts: z
    .array(z.string())
    .describe('Facts that the rules use and history does not hold, so that they had no value.'),
  events: z.int().describe('How many stored events lie in the period.'),
  rules: z.array(z.object({ name: z.string(), fired: z.int() })),
  hours: z
    .array(z.object({ start: z.string(), fired: z.int() }))
    .describe('Counted from `from`, less those with none.'),
  alerts: z
    .array(alertSchema.pick({ title: true, text: true, ruleName: true, zoneId: true, timestamp: true }))
    .describe('The latest 100, newest first.'),
});
export type AlertBacktest = z.infer<typeof alertBacktestSchema>;

export const noiseCheckSchema = z.object({
  devices: z.int().describe('How many were replayed: those with the latest events.'),
  observations: z.int(),
  visits: z.int().describe('Without the noise filter.'),
  filteredVisits: z.int().describe('With the app’s filter, or the usual one if it has none.'),
});
export type NoiseCheck = z.infer<typeof noiseCheckSchema>;
