import * as z from 'zod';
import { idSchema, tagsSchema } from './common';
import { propertyNameSchema, propertyValueSchema } from './device';
import { LIMITS } from './limits';

const zoneTestSchema = z.discriminatedUnion('operator', [
  z.object({
    property: propertyNameSchema,
    operator: z.enum(['one_of', 'none_of']),
    values: z
      .array(propertyValueSchema)
      .min(1, 'Choose at least one value')
      .max(1_000)
      .describe('Compared as text, in any case: `12` is `"12"`, and `tx` is `TX`.'),
  }),
  z.object({
    property: propertyNameSchema,
    operator: z.enum(['at_least', 'at_most']),
    value: z.number(),
  }),
]);
export type ZoneTest = z.output<typeof zoneTestSchema>;

/** Three ways to pick zones, which add up. The last two are live: a zone that comes to match joins by itself. */
export const zoneChoiceSchema = z.object({
  zoneIds: z.array(idSchema).max(LIMITS.fileFeatures).default([]),
  zoneTags: tagsSchema.default([]).describe('Adds every zone that has any of these tags.'),
  zoneProperties: z
    .array(zoneTestSchema)
    .max(20)
    .default([])
    .describe('Adds every zone that passes all of these tests. A missing property never passes.'),
});

/** What was stored before a way existed lacks it. */
export type ZoneChoice = Partial<z.output<typeof zoneChoiceSchema>>;
