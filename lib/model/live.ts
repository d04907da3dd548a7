import * as z from 'zod';
import { epochMsSchema, idSchema } from './common';
import { deviceKindSchema } from './device';
import type { ZoneEvent } from './event';
import { directionNamesSchema, lonLatSchema } from './fence';
import type { VenueOccupancy } from './occupancy';

/** A zone's numbers. The last four count from midnight in the app's time zone. */
export type TallyRow = [
  zoneId: string,
  count: number,
  averageDwellSeconds: number,
  entries: number,
  exits: number,
  leftToRight: number,
  rightToLeft: number,
];

/** How far a zone's numbers can be trusted. Times are epoch milliseconds. */
export type SignalRow = [
  zoneId: string,
  lastHeardAt: number | null,
  isStale: boolean,
  counter: [people: number, lastReadingAt: number, isStale: boolean] | null,
  /** It is empty because its last devices fell silent, not because they left. */
  hasTimedOut?: true,
];

/** A `snapshot` of the stream, which leaves out zones that are all zeros, or a `change`, which has those that changed. */
export interface LiveMessage {
  zones: TallyRow[];
  signals: SignalRow[];
  venues: VenueOccupancy[];
  /** When any device was last heard, whether that has been much longer than usual, and the server's clock. */
  heard: { at: number | null; isStale: boolean; now: number };
  /** The latest events, newest first. Only for those who may follow devices. */
  events?: ZoneEvent[];
}

export const liveZoneSchema = z.object({
  id: idSchema,
  name: z.string(),
  capacity: z.int().nullable(),
  peoplePerDevice: z.number().describe('The factor in force: its own, its venue’s or the app’s.'),
  venueId: idSchema.nullable(),
  floor: z.number().nullable(),
  hasOccupancy: z.boolean().describe('False for a zone that is only Geolines.'),
  hasCrossings: z.boolean(),
  directionNames: directionNamesSchema.nullable(),
  bounds: z
    .tuple([z.number(), z.number(), z.number(), z.number()])
    .nullable()
    .describe('West, south, east, north.'),
  bubble: lonLatSchema
    .nullable()
    .describe('Where its count is drawn. Null when the zone has no position at all.'),
  isBubbleMoved: z.boolean(),
});
export type LiveZone = z.infer<typeof liveZoneSchema>;

export const floorQuerySchema = z.object({
  floor: z.coerce.number<number>().optional().describe('Leaves out devices that name another floor.'),
  venueId: idSchema
    .optional()
    .describe('Only devices in one of its zones, or between them and in no other venue’s.'),
});

const degrees = (limit: number): z.ZodCoercedNumber<number> =>
  z.coerce.number<number>().min(-limit).max(limit);

export const dotsQuerySchema = floorQuerySchema.extend({
  west: degrees(720),
  south: degrees(90),
  east: degrees(720).describe('Past 180 for a view that crosses it.'),
  north: degrees(90),
});

export const dotsSchema = z.object({
  total: z.int(),
  dots: z
    .array(z.tuple([z.number(), z.number(), z.int(), z.string().nullable()]))
    .describe(
      'Longitude, latitude, how many devices, and the id of a lone one. Past 2,000 devices, neighbours are merged.',
    ),
});
export type Dots = z.infer<typeof dotsSchema>;

export const reportingDeviceSchema = z.object({
  deviceId: z.string(),
  alias: z.string().nullable(),
  kind: deviceKindSchema,
  model: z.string().nullable(),
  zoneIds: z.array(idSchema),
  position: lonLatSchema.nullable(),
  lastSeenAt: z.string(),
});
export type ReportingDevice = z.infer<typeof reportingDeviceSchema>;

export const historyQuerySchema = z
  .object({
    from: epochMsSchema,
    to: epochMsSchema,
    steps: z.coerce.number<number>().int().min(1).max(600).default(120),
    zoneIds: z
      .string()
      .transform((text) => text.split(','))
      .pipe(z.array(idSchema).max(100))
      .optional()
      .describe('Separated by commas. Left out, every zone.'),
  })
  .refine(({ from, to }) => from < to, { path: ['to'], error: 'The end must come after the start' });

export const historySchema = z.object({
  from: z.string(),
  to: z.string(),
  steps: z.int().describe('Fewer than asked for when there are very many zones.'),
  zones: z
    .array(
      z.object({
        zoneId: idSchema,
        counts: z.array(z.int()).describe('At `from`, and after each step.'),
        counted: z
          .array(z.int().nullable())
          .optional()
          .describe('People by its counter, at the steps when it had one.'),
      }),
    )
    .describe('A zone that was empty at every step is left out.'),
});
export type CountHistory = z.infer<typeof historySchema>;
