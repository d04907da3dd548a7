import * as z from 'zod';
import { historyTestSchema } from './audience';
import { propertyValueSchema } from './device';
import { COMPARISONS, PRESENCE_TESTS } from './property-operators';
import { ZONE_FILTER_TYPES } from './segment';

/** A filter that kept a device out of an audience, and what the device had. Long texts end in "…". */
export const missSchema = z.discriminatedUnion('filterType', [
  z.object({
    filterType: z.literal('TAGS'),
    tags: z.string(),
    held: z.array(z.string()).describe('The device’s first few tags, led by those that the filter names.'),
    more: z.int().optional().describe('How many other tags it had.'),
  }),
  z.object({
    filterType: z.literal('PROPERTY'),
    property: z.string(),
    operator: z.enum([...COMPARISONS, ...PRESENCE_TESTS]),
    value: propertyValueSchema,
    held: propertyValueSchema.optional().describe('Left out when the device had no such property.'),
  }),
  historyTestSchema.extend({
    filterType: z.literal('CAMPAIGN'),
    campaignName: z.string().optional(),
    held: z.int().describe('Its firings, counted up to one more than `times`.'),
  }),
  z.object({
    filterType: z.enum(ZONE_FILTER_TYPES),
    zoneName: z.string().optional(),
    zoneTag: z.string().optional(),
    withinSeconds: z.number().optional(),
    from: z.string().optional(),
    to: z.string().optional(),
    minDwell: z.number().optional(),
    minVisits: z.int().optional(),
    maxVisits: z.int().optional(),
    held: z.int().describe('Its visits of the kind that the filter counts.'),
  }),
]);
export type Miss = z.output<typeof missSchema>;
