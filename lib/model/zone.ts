import * as z from 'zod';
import {
  idSchema,
  nameSchema,
  patchOf,
  peoplePerDeviceSchema,
  savedFields,
  secondsSchema,
  tagsSchema,
  timeZoneSchema,
} from './common';
import { propertyNameSchema, propertyValueSchema } from './device';
import { directionNamesSchema, fenceSchema } from './fence';
import { hoursSchema } from './hours';
import { LIMITS } from './limits';
import { floorSchema } from './venue';
import { BANDS } from './vocabulary';

const entryBandsSchema = z
  .object({ from: z.enum(BANDS), to: z.enum(BANDS) })
  .refine((bands) => BANDS.indexOf(bands.from) <= BANDS.indexOf(bands.to), 'Put the nearer band first');

export const MOST_ZONE_PROPERTIES = 200;

export const zoneInputSchema = z.object({
  name: nameSchema,
  fences: z.array(fenceSchema).max(1_000).default([]),
  directionNames: directionNamesSchema
    .nullable()
    .default(null)
    .describe('What people call the two ways across its Geolines, such as “in” and “out”.'),
  beaconIds: z.array(idSchema).max(1_000).default([]),
  entryBands: entryBandsSchema
    .default({ from: 'immediate', to: 'high_far' })
    .describe('How far from one of its beacons a device may be to enter.'),
  externalId: z.string().trim().min(1).max(200).nullable().default(null),
  tags: tagsSchema.default([]),
  properties: z
    .record(propertyNameSchema, propertyValueSchema)
    .refine(
      (all) => Object.keys(all).length <= MOST_ZONE_PROPERTIES,
      `Use at most ${MOST_ZONE_PROPERTIES} properties`,
    )
    .default({})
    .describe('For `{zone.NAME}` in messages.'),
  areaType: z.string().trim().min(1).max(100).nullable().default(null),
  color: z
    .string()
    .regex(/^#[0-9a-f]{6}$/i, 'Expected a colour such as #4263eb')
    .nullable()
    .default(null),
  capacity: z.int().min(1).max(10_000_000).nullable().default(null),
  peoplePerDevice: peoplePerDeviceSchema
    .nullable()
    .default(null)
    .describe('Null takes its venue’s, or else the app’s.'),
  venueId: idSchema.nullable().default(null),
  floor: floorSchema.nullable().default(null),
  timeZone: timeZoneSchema.nullable().default(null).describe('Null takes it from the position.'),
  retriggerSeconds: secondsSchema.default(0).describe('Minimum re-trigger time (MRT).'),
  checkOut: z.boolean().default(true),
  passThrough: z
    .boolean()
    .default(false)
    .describe('Give `cross` for a step that passes through a fence with neither end inside.'),
  hours: hoursSchema.default([]),
  enabled: z.boolean().default(true),
});
export const zonePatchSchema = patchOf(zoneInputSchema);

export const zoneSchema = zoneInputSchema.extend({
  ...savedFields,
  timeZone: z.string().describe('The time zone in force.'),
  timeZoneIsSet: z.boolean().describe('False when the time zone comes from the position.'),
});

export type ZoneFields = z.output<typeof zoneInputSchema>;
export type Zone = z.output<typeof zoneSchema>;

export const zoneBulkSchema = z.object({
  ids: z.array(idSchema).min(1).max(LIMITS.fileFeatures),
  set: zonePatchSchema.omit({ name: true, fences: true, externalId: true, version: true }).optional(),
  addTags: tagsSchema.optional(),
  removeTags: tagsSchema.optional(),
  radiusMeters: z
    .number()
    .positive('The radius must be more than 0')
    .max(5_000_000, 'Use at most 5,000 km')
    .optional()
    .describe('For every circle. Other fences stay as they are.'),
  delete: z.boolean().optional(),
});
export type ZoneBulkEdit = z.output<typeof zoneBulkSchema>;
