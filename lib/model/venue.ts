import * as z from 'zod';
import { idSchema, nameSchema, patchOf, peoplePerDeviceSchema, savedFields } from './common';
import { lonLatSchema } from './fence';

/** A floor is named by its level: 0 is the ground, -1 the first basement, 0.5 a mezzanine. */
export const floorSchema = z.number().min(-200).max(500);

export const USUAL_PLAN_OPACITY = 0.9;

const planSchema = z.discriminatedUnion('type', [
  z.object({
    type: z.literal('image'),
    fileId: idSchema,
    corners: z
      .tuple([lonLatSchema, lonLatSchema, lonLatSchema, lonLatSchema])
      .describe('Top left, top right, bottom right, bottom left.'),
    opacity: z.number().min(0.1).max(1).optional().describe(`Left out, ${USUAL_PLAN_OPACITY}.`),
  }),
  z.object({
    type: z.literal('geojson'),
    fileId: idSchema.describe('A feature with a `level` property shows only on the floors that it names.'),
  }),
]);
export type Plan = z.infer<typeof planSchema>;

const venueFloorSchema = z.object({
  level: floorSchema,
  name: nameSchema,
  plan: planSchema.nullable().default(null),
});
export type VenueFloor = z.output<typeof venueFloorSchema>;

export const venueInputSchema = z.object({
  name: nameSchema,
  floors: z
    .array(venueFloorSchema)
    .min(1, 'A venue needs at least one floor')
    .max(200)
    .refine(
      (floors) => new Set(floors.map((floor) => floor.level)).size === floors.length,
      'Two floors have the same level',
    )
    .default([{ level: 0, name: 'Ground floor', plan: null }]),
  peoplePerDevice: peoplePerDeviceSchema.nullable().default(null).describe('Null takes the app’s.'),
});
export const venuePatchSchema = patchOf(venueInputSchema);
export const venueSchema = venueInputSchema.extend(savedFields);

export type VenueFields = z.output<typeof venueInputSchema>;
export type Venue = z.output<typeof venueSchema>;
