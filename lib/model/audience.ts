import * as z from 'zod';
import { idSchema, secondsSchema } from './common';
import { propertyNameSchema, propertyValueSchema } from './device';
import { COMPARISONS, PRESENCE_TESTS } from './property-operators';
import { parseTagExpression } from './tag-expression';

export const tagExpressionSchema = z
  .string()
  .max(5_000)
  .superRefine((text, context) => {
    const parsed = parseTagExpression(text);
    if (!parsed.ok) context.addIssue(`${parsed.reason} at character ${parsed.position + 1}`);
  });

export const comparisonSchema = z.object({
  property: propertyNameSchema,
  operator: z.enum(COMPARISONS),
  value: propertyValueSchema,
});

export const presenceTestSchema = z.object({
  property: propertyNameSchema,
  operator: z.enum(PRESENCE_TESTS).describe('Empty text counts as not set.'),
  // Replies have always had a value in every test.
  value: propertyValueSchema.default('').describe('Not used.'),
});

const propertyTestSchema = z.discriminatedUnion('operator', [comparisonSchema, presenceTestSchema]);
export type PropertyTest = z.output<typeof propertyTestSchema>;

export const historyTestSchema = z.object({
  campaignId: idSchema,
  operator: z.enum(['at_least', 'at_most']),
  times: z.int().min(0).max(1_000),
  withinSeconds: secondsSchema.positive().optional().describe('Left out, ever.'),
});
export type HistoryTest = z.output<typeof historyTestSchema>;

/** Every part that is given must hold. */
export const audienceSchema = z.object({
  tags: tagExpressionSchema.optional(),
  properties: z.array(propertyTestSchema).max(50).optional(),
  history: z.array(historyTestSchema).max(50).optional(),
  segmentId: idSchema.optional(),
});
