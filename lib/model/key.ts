import * as z from 'zod';
import { keyKindSchema } from './app';
import { idSchema, instantSchema, nameSchema, secondsSchema } from './common';

export const keyInputSchema = z.object({
  name: nameSchema,
  kind: keyKindSchema,
  expiresAt: instantSchema
    .refine((time) => Date.parse(time) > Date.now(), 'Choose a time in the future')
    .nullable()
    .default(null),
});
export type KeyInput = z.output<typeof keyInputSchema>;

export const keySchema = z.object({
  id: idSchema,
  name: z.string(),
  kind: keyKindSchema,
  shown: z.string().describe('All of a public key, and only the ends of any other.'),
  createdAt: z.string(),
  expiresAt: z.string().nullable(),
  lastUsedAt: z.string().nullable().describe('To the nearest minute.'),
});
export type Key = z.infer<typeof keySchema>;

export const createdKeySchema = keySchema.extend({
  key: z.string().describe('The key itself. Only its hash is kept.'),
});
export type CreatedKey = z.infer<typeof createdKeySchema>;

export const rotationSchema = z.object({
  overlapSeconds: secondsSchema.default(86_400).describe('How long the old key keeps working.'),
  expiresAt: keyInputSchema.shape.expiresAt.describe('Of the new key.'),
});
