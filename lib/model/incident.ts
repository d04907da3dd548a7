import * as z from 'zod';
import { SUBJECTS } from './alert-facts';
import { alertStyleSchema, alertTypeSchema } from './alert-rules';
import { epochMsSchema, idSchema, pageQuerySchema } from './common';

/** A rule that holds again this soon after it stopped carries on the same incident. */
export const INCIDENT_GRACE_SECONDS = 30;

export const incidentSchema = z.object({
  id: idSchema,
  type: alertTypeSchema,
  style: alertStyleSchema,
  title: z.string(),
  text: z.string().describe('As it was worded at the start.'),
  ruleName: z.string(),
  about: z.enum(SUBJECTS),
  zoneId: idSchema.describe('For one about a floor, a venue or the app, the first of its zones.'),
  place: z.string().describe('The name of the zone, floor or venue. Empty for the app as a whole.'),
  deviceId: z.string().nullable(),
  startedAt: z.string(),
  endedAt: z.string().nullable(),
  endReason: z
    .enum(['timeout', 'edited'])
    .nullable()
    .describe(
      'Set when things may not have calmed: silent devices timed out, or the rule or zone was edited.',
    ),
  peakCount: z.int().describe('The most devices in the zone, floor or venue while it lasted.'),
  peakPeople: z.int().nullable().describe('The most people, in a zone that has a counter or a factor.'),
  peakAt: z.string(),
  stale: z.boolean().describe('It began from a stale count.'),
  acknowledgedAt: z.string().nullable(),
  acknowledgedBy: z.string().nullable(),
  note: z.string().nullable(),
  escalatedAt: z.string().nullable(),
});
export type Incident = z.infer<typeof incidentSchema>;

export const incidentQuerySchema = pageQuerySchema.extend({
  id: idSchema.optional(),
  open: z.stringbool().optional(),
  acknowledged: z.stringbool().optional(),
  q: z.string().max(200).optional().describe('Part of the title, text, note, place or rule’s name.'),
  zoneId: idSchema.optional(),
  from: epochMsSchema.optional().describe('Those that had not ended by then.'),
  to: epochMsSchema.optional().describe('Those that began before then.'),
});

/** An `incidents` event of the alerts' stream: how things stand now. It leaves out those of rules that only post. */
export interface OpenIncidents {
  open: number;
  unacknowledged: number;
  /** Up to 100: the unacknowledged first, the gravest of those first, and then the newest. */
  items: Incident[];
}
