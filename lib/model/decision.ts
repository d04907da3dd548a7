import * as z from 'zod';
import { epochMsSchema, idSchema, localeSchema, pageQuerySchema } from './common';
import { triggerTypeSchema } from './event';
import { missSchema } from './miss';
import { OUTCOMES } from './vocabulary';

/** Which part of an outcome's rule stopped the campaign. */
const causeSchema = z.enum([
  'zone_hours',
  'tags',
  'property',
  'history',
  'segment',
  'fence_share',
  'speed',
  'earned_activity',
  'app_cooldown',
  'no_answer',
  'not_asked',
]);

const decisionDetailSchema = z.object({
  cause: causeSchema.optional(),
  until: z.number().optional().describe('When the obstacle ends, in epoch milliseconds.'),
  count: z.number().optional().describe('The triggers so far, for `min_events`.'),
  variant: z.int().optional(),
  misses: z
    .array(missSchema)
    .optional()
    .describe('For `audience`: the filter that failed, or up to three where any one would have done.'),
});
export type DecisionDetail = z.infer<typeof decisionDetailSchema>;

const decisionSchema = z.object({
  campaignId: idSchema,
  deviceId: z.string(),
  zoneId: z.string().describe('"0" for joining a segment, which has no zone.'),
  trigger: triggerTypeSchema,
  timestamp: z.string(),
  outcome: z.enum(OUTCOMES),
  detail: decisionDetailSchema.optional(),
});

export const explainedDecisionSchema = decisionSchema.extend({
  id: z.string(),
  campaignName: z.string().describe('Kept after the campaign is deleted.'),
  zoneName: z.string(),
  timeZone: z.string().describe('The zone’s, which the sentence gives its times in.'),
  sentence: z.string(),
});
export type ExplainedDecision = z.infer<typeof explainedDecisionSchema>;

export const decisionQuerySchema = pageQuerySchema.extend({
  deviceId: z.string().optional(),
  campaignId: idSchema.optional(),
  zoneId: idSchema.optional(),
  outcome: z.enum(OUTCOMES).optional(),
  from: epochMsSchema.optional().describe('Inclusive.'),
  to: epochMsSchema.optional().describe('Exclusive.'),
  locale: localeSchema,
});
