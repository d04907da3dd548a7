import * as z from 'zod';
import { idSchema } from './common';
import { deviceTokenSchema } from './sdk';

export const connectionSchema = z.object({
  url: z.string().describe('The address that the server gives out.'),
  isUrlSet: z.boolean().describe('False when PUBLIC_URL is not set, and `url` is only where it listens.'),
  publicKey: z.string().nullable(),
});
export type Connection = z.infer<typeof connectionSchema>;

export const droppedPointSchema = z.object({
  deviceId: z.string().describe('Empty when the point named no usable device.'),
  protocol: z.string(),
  reason: z.string().describe('Why the latest was dropped.'),
  count: z.int(),
  receivedAt: z.string(),
});
export type DroppedPoint = z.infer<typeof droppedPointSchema>;

export const pairingSchema = z.object({
  id: idSchema,
  expiresAt: z.string(),
  deviceId: z.string().nullable().describe('The phone that used it.'),
});

export const newPairingSchema = pairingSchema.extend({
  code: z.string().describe('Six digits, to type.'),
  ticket: z.string().describe('A longer code, for the link `/phone#TICKET`.'),
});

export const claimSchema = z.object({
  code: z.string().regex(/^(\d{6}|[\da-f]{48})$/, 'Enter the six digits that the dashboard shows'),
  token: deviceTokenSchema,
});

export const pairedSchema = z.object({ appId: idSchema, appName: z.string(), deviceId: z.string() });
export type Paired = z.infer<typeof pairedSchema>;
