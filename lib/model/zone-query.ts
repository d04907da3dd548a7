import * as z from 'zod';
import { idSchema, jsonQuerySchema } from './common';
import { propertyNameSchema } from './device';

const wantedSchema = z.union([z.string().regex(/^[^\0]*$/), z.number(), z.boolean()]);

/** Narrows a list or an export of zones. */
export const zoneQuerySchema = z.object({
  tag: z.string().optional(),
  venueId: idSchema.optional(),
  externalId: z.string().optional(),
  search: z
    .string()
    .max(200)
    .optional()
    .describe('Words that are all in the name, external id, area type, tags or property values.'),
  properties: jsonQuerySchema(
    z.record(propertyNameSchema, z.union([wantedSchema, z.array(wantedSchema)])),
    '{"state":"TX"}',
  )
    .optional()
    .describe('As JSON: {"state":["TX","OK"],"format":"Outlet"}. Compared as text, in any case.'),
});
export type ZoneQuery = z.output<typeof zoneQuerySchema>;
