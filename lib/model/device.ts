import * as z from 'zod';
import { instantSchema, tagsSchema } from './common';

export const deviceIdSchema = z
  .string()
  .min(1, 'A device id cannot be empty')
  .max(200)
  .regex(/^[^\p{Cc}\p{Cs}]*$/u, 'A device id cannot hold control characters');

export const propertyNameSchema = z.string().trim().min(1, 'Enter a property name').max(100);

/** Text, a number, a boolean, or a date written as `{ "date": "2026-06-01" }`. */
export const propertyValueSchema = z.union([
  z.string().max(1_000),
  z.number(),
  z.boolean(),
  z.object({ date: instantSchema }),
]);
export type PropertyValue = z.output<typeof propertyValueSchema>;

export const deviceKindSchema = z.enum(['phone', 'tag']);

export const deviceProfileSchema = z.object({
  deviceId: deviceIdSchema,
  alias: z.string().nullable(),
  kind: deviceKindSchema,
  model: z.string().nullable(),
  tags: z.array(z.string()),
  properties: z.record(z.string(), propertyValueSchema),
});
export type DeviceProfile = z.output<typeof deviceProfileSchema>;

export const devicePatchSchema = z.object({
  alias: z.string().trim().max(200).nullable().optional(),
  kind: deviceKindSchema.optional(),
  model: z.string().trim().max(200).nullable().optional(),
  tags: tagsSchema.optional().describe('Replaces the tags.'),
  properties: z
    .record(propertyNameSchema, propertyValueSchema.nullable())
    .refine((properties) => Object.keys(properties).length <= 200, 'Send at most 200 properties')
    .optional()
    .describe('Merged into the properties. Null removes one.'),
});
export type DevicePatch = z.output<typeof devicePatchSchema>;
