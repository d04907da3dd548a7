import * as z from 'zod';
import { idSchema } from './common';
import { eventTypeSchema } from './event';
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
]);

export const decisionDetailSchema = z.object({
  cause: causeSchema.optional(),
  until: z.number().optional().describe('When the obstacle ends, in epoch milliseconds.'),
  count: z.number().optional().describe('The triggers so far, for `min_events`.'),
  variant: z.int().optional(),
});
export type DecisionDetail = z.infer<typeof decisionDetailSchema>;

export const decisionSchema = z.object({
  campaignId: idSchema,
  deviceId: z.string(),
  zoneId: idSchema,
  trigger: eventTypeSchema,
  timestamp: z.string(),
  outcome: z.enum(OUTCOMES),
  detail: decisionDetailSchema.optional(),
});
export type Decision = z.infer<typeof decisionSchema>;
