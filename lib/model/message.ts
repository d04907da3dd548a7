import * as z from 'zod';
import { audienceSchema } from './audience';
import { idSchema, pageQuerySchema } from './common';
import { propertyNameSchema } from './device';
import { outcomeCountsSchema } from './insights';
import { LIMITS } from './limits';
import { pushTypeSchema } from './push';
import { MESSAGE_STEPS } from './vocabulary';

export const messageStateSchema = z.enum([...MESSAGE_STEPS, 'failed', 'expired']);
export type MessageState = z.output<typeof messageStateSchema>;

export const channelSchema = z.enum(['reply', ...pushTypeSchema.options]);
export type MessageChannel = z.output<typeof channelSchema>;

export const ledgerEntrySchema = z.object({
  id: z.string().describe('The id of its actions. It is unique for the device.'),
  deviceId: z.string(),
  deviceAlias: z.string().nullable(),
  source: z.enum(['campaign', 'broadcast', 'test']),
  campaignId: idSchema.nullable(),
  campaignName: z.string().nullable(),
  broadcastId: idSchema.nullable(),
  timestamp: z.string(),
  title: z.string(),
  text: z.string(),
  channel: channelSchema.nullable().describe('The way that it last went. Null while it has gone none.'),
  state: messageStateSchema,
  reason: z.string().nullable().describe('Why it has got no further, in words.'),
});
export type LedgerEntry = z.output<typeof ledgerEntrySchema>;

export const ledgerQuerySchema = pageQuerySchema.extend({
  deviceId: z.string().optional(),
  campaignId: idSchema.optional(),
  broadcastId: idSchema.optional(),
  state: messageStateSchema.optional(),
});

/** Each step counts the messages that got at least that far. */
export const deliveryCountsSchema = z.object({
  messages: z.int(),
  handedOver: z.int(),
  delivered: z.int(),
  shown: z.int(),
  opened: z.int(),
  stopped: z
    .array(z.object({ state: messageStateSchema, reason: z.string(), messages: z.int() }))
    .describe('Those that were not handed over, by why.'),
});
export type DeliveryCounts = z.output<typeof deliveryCountsSchema>;

export const funnelSchema = deliveryCountsSchema.extend({
  triggered: z.int(),
  fired: z.int(),
  outcomes: outcomeCountsSchema,
  untracked: z
    .int()
    .describe('Firings with nothing to show, or from before messages were tracked, that have no receipt.'),
});
export type DeliveryFunnel = z.output<typeof funnelSchema>;

export const reachSchema = z.object({
  devices: z.int().describe('Those in the audience now.'),
  withPush: z.int().describe('Of them, those that can be reached while their app is closed.'),
  withApp: z.int().describe('Those with no push address whose app gets messages when it next makes contact.'),
  declined: z
    .int()
    .describe('Those known to have refused notifications. They count in neither of the above.'),
  lacking: z
    .array(z.object({ property: z.string(), devices: z.int() }))
    .describe('For each property asked about, how many have no value.'),
});
export type Reach = z.output<typeof reachSchema>;

export const reachInputSchema = z.object({
  audience: audienceSchema.default({}),
  zoneIds: z
    .array(idSchema)
    .max(LIMITS.fileFeatures)
    .optional()
    .describe('Only devices that are in one of these now.'),
  properties: z.array(propertyNameSchema).max(50).default([]),
});
