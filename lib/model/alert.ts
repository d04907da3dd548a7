import * as z from 'zod';
import { alertStyleSchema, alertTypeSchema } from './alert-rules';
import { epochMsSchema, idSchema, pageQuerySchema } from './common';

export const alertSchema = z.object({
  id: idSchema,
  type: alertTypeSchema,
  style: alertStyleSchema,
  title: z.string(),
  text: z.string(),
  ruleName: z.string(),
  zoneId: idSchema,
  zoneName: z.string(),
  deviceId: z.string().nullable(),
  timestamp: z.string(),
  incidentId: idSchema.nullable(),
  stale: z.literal(true).optional().describe('It was raised from a stale count.'),
  acknowledgedAt: z.string().nullable(),
  acknowledgedBy: z.string().nullable(),
  note: z.string().nullable(),
});
export type Alert = z.infer<typeof alertSchema>;

export const alertQuerySchema = pageQuerySchema.extend({
  q: z
    .string()
    .max(200)
    .optional()
    .describe('Part of the title, text, note, or the name of the rule or zone.'),
  zoneId: idSchema.optional(),
  incidentId: z
    .union([idSchema, z.literal('none')])
    .optional()
    .describe('`none` for those that belong to no incident.'),
  acknowledged: z.stringbool().optional(),
  from: epochMsSchema.optional().describe('Inclusive.'),
  to: epochMsSchema.optional().describe('Exclusive.'),
});

export const acknowledgementSchema = z.object({
  ids: z.array(idSchema).min(1).max(10_000),
  note: z.string().trim().max(2_000).default(''),
});

/** An `alerts` event of the stream. */
export interface AlertNews {
  /** Pass it as `after` when reconnecting. */
  lastId: string;
  /** How many new messages there are. Only the newest few are in `items`, oldest first. */
  count: number;
  items: Alert[];
}

export const ruleMatchSchema = z.object({
  zoneCount: z.int(),
  deviceCount: z.int().describe('Zero for a rule that is about zones as a whole.'),
  zones: z.array(z.object({ id: idSchema, name: z.string() })).describe('The first ten.'),
});
export type RuleMatch = z.infer<typeof ruleMatchSchema>;
