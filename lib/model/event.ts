import * as z from 'zod';
import { epochMsSchema, idSchema, pageQuerySchema } from './common';
import { directionSchema } from './fence';

export const eventTypeSchema = z.enum(['enter', 'exit', 'dwell', 'cross']);
export type EventType = z.infer<typeof eventTypeSchema>;

/** What can set a campaign off: an event in a zone, or joining a segment. */
export const triggerTypeSchema = z.enum([...eventTypeSchema.options, 'join']);
export type TriggerType = z.infer<typeof triggerTypeSchema>;

export const eventReasonSchema = z.enum(['timeout', 'zone_changed']);
export type EventReason = z.infer<typeof eventReasonSchema>;

export const eventSchema = z.object({
  id: z.string(),
  type: eventTypeSchema,
  deviceId: z.string(),
  deviceAlias: z.string().optional(),
  zoneId: idSchema,
  zoneName: z.string().describe('Kept after the zone is deleted.'),
  timestamp: z.string(),
  dwellMs: z.number().optional(),
  reason: eventReasonSchema.optional(),
  direction: directionSchema.optional(),
  directionName: z.string().optional().describe('The zone’s name for the direction, if it has one now.'),
});
export type ZoneEvent = z.infer<typeof eventSchema>;

export const eventQuerySchema = pageQuerySchema.extend({
  type: eventTypeSchema.optional(),
  deviceId: z.string().optional(),
  zoneId: idSchema.optional(),
  from: epochMsSchema.optional().describe('Inclusive.'),
  to: epochMsSchema.optional().describe('Exclusive.'),
});
