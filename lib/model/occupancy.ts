import * as z from 'zod';
import { epochMsSchema, idSchema } from './common';
import { rejectionSchema } from './position';

/** Rule 35: what a count of devices stands for. */
export function estimatePeople(count: number, peoplePerDevice: number): number {
  return Math.round(count * peoplePerDevice);
}

const lastHeardAt = z.string().nullable();

export const occupancySchema = z.object({
  zoneId: idSchema,
  count: z.int().describe('Devices.'),
  averageDwellMs: z.number(),
  people: z.int().describe('The counter’s figure, or else an estimate: `count` times the people per device.'),
  stale: z.boolean().describe('Devices are inside, but none has been heard for much longer than is usual.'),
  lastHeardAt: lastHeardAt.describe('From a device inside, or else from the last to leave or cross.'),
  counter: z
    .object({ lastReadingAt: z.string(), stale: z.boolean() })
    .nullable()
    .describe('Null unless `people` comes from a counter.'),
});
export type Occupancy = z.infer<typeof occupancySchema>;

const total = {
  count: z.int().describe('Devices, each counted once.'),
  people: z.int().describe('Counters’ figures, and an estimate for the devices that are in no counted zone.'),
};

export const venueOccupancySchema = z.object({
  venueId: idSchema,
  ...total,
  floors: z.array(z.object({ level: z.number(), ...total })).describe('Lowest first.'),
  stale: z.boolean().describe('Devices are inside, and the count of every zone that holds any is stale.'),
  lastHeardAt,
});
export type VenueOccupancy = z.infer<typeof venueOccupancySchema>;

export const MOST_PEOPLE = 10_000_000;
const people = z.int('Expected a whole number of people').min(0, 'It cannot be negative').max(MOST_PEOPLE);

export const readingSchema = z
  .object({
    zoneId: idSchema,
    timestamp: epochMsSchema.nullish().describe('Left out, the time of arrival, so a repeat counts again.'),
    count: people.nullish().describe('How many people are inside.'),
    in: people.nullish().describe('How many came in since the counter’s last reading.'),
    out: people.nullish(),
    counterId: z.string().max(100).nullish().describe('Tells apart the doors of one zone.'),
  })
  .refine(
    (reading) => (reading.count == null) !== (reading.in == null && reading.out == null),
    'Give either "count", or "in" and "out"',
  );
export type CounterReading = z.output<typeof readingSchema>;

export const MOST_READINGS = 5_000;

export const countsReplySchema = z.object({
  accepted: z.int().describe('Stored, or known already.'),
  rejected: z.array(rejectionSchema),
});
