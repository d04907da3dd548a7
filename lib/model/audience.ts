import * as z from 'zod';
import { idSchema, secondsSchema } from './common';
import { propertyNameSchema, propertyValueSchema } from './device';
import { parseTagExpression } from './tag-expression';

export const tagExpressionSchema = z
  .string()
  .max(5_000)
  .superRefine((text, context) => {
    const parsed = parseTagExpression(text);
    if (!parsed.ok) context.addIssue(`${parsed.reason} at character ${parsed.position + 1}`);
  });

export const propertyTestSchema = z.object({
  property: propertyNameSchema,
  operator: z.enum(['equal', 'not_equal', 'less', 'at_most', 'greater', 'at_least', 'contains']),
  value: propertyValueSchema,
});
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
