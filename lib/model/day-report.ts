import * as z from 'zod';
import { idSchema } from './common';
import { incidentSchema } from './incident';

export const dayQuerySchema = z.object({
  day: z.iso
    .date('Expected a day such as 2026-06-01')
    .optional()
    .describe('In the app’s time zone. Left out, today.'),
  venueId: idSchema.optional(),
});

const zoneDaySchema = z.object({
  zoneId: idSchema,
  name: z.string(),
  venueId: idSchema.nullable(),
  floor: z.number().nullable(),
  capacity: z.int().nullable().describe('As it is today, like the people per device.'),
  peakCount: z.int().describe('The most devices at once.'),
  peakPeople: z.int(),
  peakAt: z
    .string()
    .nullable()
    .describe('When `peakPeople` was first reached. Null for a zone that stayed empty.'),
  peopleFrom: z
    .enum(['counter', 'estimate', 'devices'])
    .describe('At the peak. `devices` is one person for each.'),
  secondsOverCapacity: z.int().nullable().describe('With more people than the capacity. Null without one.'),
});
export type ZoneDay = z.infer<typeof zoneDaySchema>;

export const dayReportSchema = z.object({
  day: z.string(),
  timeZone: z.string(),
  from: z.string(),
  to: z.string().describe('The end of the day, or now.'),
  zones: z.array(zoneDaySchema).describe('The enabled zones that can hold people.'),
  incidents: z.array(incidentSchema).describe('Open at any time in the day: the latest 1,000, oldest first.'),
  hasMoreIncidents: z.boolean(),
});
export type DayReport = z.infer<typeof dayReportSchema>;
