import * as z from 'zod';
import { idSchema, nameSchema } from './common';
import { fenceSchema } from './fence';
import { liveZoneSchema } from './live';
import { sessionSchema } from './session';
import { venueSchema } from './venue';

const showsSchema = z.enum(['counts', 'words']);

export const shareLinkInputSchema = z.object({
  name: nameSchema,
  zoneIds: z
    .array(idSchema)
    .min(1, 'Choose at least one zone')
    .max(1_000)
    .overwrite((ids) => [...new Set(ids)])
    .nullable()
    .default(null)
    .describe('Null for every zone.'),
  shows: showsSchema.default('counts').describe('`words` gives quiet, busy or full, and never a number.'),
});
export const shareLinkSchema = shareLinkInputSchema.extend({ id: idSchema, createdAt: z.string() });
export type ShareLink = z.infer<typeof shareLinkSchema>;
export type ShareLimits = Pick<ShareLink, 'zoneIds' | 'shows'>;

export const sharedViewSchema = z.object({
  name: z.string(),
  timeZone: z.string(),
  shows: showsSchema.describe('With `words` there is no map, so no zones or venues: read its status.'),
  map: sessionSchema.shape.map,
  zones: z.array(liveZoneSchema.extend({ fences: z.array(fenceSchema) })),
  venues: z.array(venueSchema),
});
export type SharedView = z.infer<typeof sharedViewSchema>;

const crowdWordSchema = z.enum(['quiet', 'busy', 'full', 'unknown']);
export type CrowdWord = z.infer<typeof crowdWordSchema>;

export function crowdWord(people: number, capacity: number): CrowdWord {
  if (people >= capacity) return 'full';
  return 2 * people >= capacity ? 'busy' : 'quiet';
}

export const sharedStatusSchema = z.object({
  name: z.string(),
  zones: z.array(
    z.object({
      id: idSchema,
      name: z.string(),
      word: crowdWordSchema
        .nullable()
        .describe(
          'Busy from half its capacity, and unknown while its count is stale. Null with no capacity.',
        ),
      figure: z
        .object({ people: z.int(), source: z.enum(['devices', 'estimate', 'counter']) })
        .optional()
        .describe('Left out when it is unknown, and by a link that shows words.'),
    }),
  ),
});
export type SharedStatus = z.infer<typeof sharedStatusSchema>;
