import * as z from 'zod';
import { httpUrlSchema, idSchema } from './common';

const payloadSchema = z.record(z.string(), z.unknown());

const linkSchema = z
  .string()
  .trim()
  .max(2_000)
  .regex(
    /^(?!(javascript|data|vbscript|file|blob):)[a-z][a-z\d+.-]*:/i,
    'Enter a link such as myapp://offers',
  );

export const messageFields = {
  title: z.string().trim().max(200).default(''),
  text: z.string().trim().max(2_000).default(''),
};

const messageSchema = z.object({
  type: z.literal('message'),
  ...messageFields,
  imageUrl: httpUrlSchema.optional(),
  payload: payloadSchema.optional(),
});

const webPageSchema = z.object({
  type: z.literal('web_page'),
  url: httpUrlSchema,
  openIn: z.enum(['app', 'browser']).default('app'),
});

const deepLinkSchema = z.object({
  type: z.literal('deep_link'),
  genericURL: linkSchema,
  iosURL: linkSchema.optional(),
  androidURL: linkSchema.optional(),
});

const walletPassSchema = z.object({ type: z.literal('wallet_pass'), url: httpUrlSchema });

const customSchema = z.object({ type: z.literal('custom'), data: payloadSchema });

const serverDecisionSchema = z.object({
  type: z.literal('server_decision'),
  url: httpUrlSchema,
  fallback: z.enum(['enable', 'disable']).default('enable').describe('Applies after 2 s with no answer.'),
});

const deliverable = [messageSchema, webPageSchema, deepLinkSchema, walletPassSchema, customSchema] as const;

export const actionSchema = z.discriminatedUnion('type', [...deliverable, serverDecisionSchema]);
export type Action = z.output<typeof actionSchema>;
export type ActionOf<Type extends Action['type']> = Extract<Action, { type: Type }>;

const eligibleSchema = z.object({ type: z.literal('eligible'), activity: z.string() });

/** What a device receives: a campaign's action with its placeholders filled, or news that it earned a reward. */
export const deliverySchema = z.intersection(
  z.object({
    id: z.string().describe('Names the firing. Its actions share it, and it is unique for the device.'),
    deviceId: z.string(),
    campaignId: idSchema,
    kind: z.enum(['notification', 'listening', 'attribution', 'page']),
    zoneId: idSchema.optional(),
    timestamp: z.string(),
    variant: z.int().optional(),
  }),
  z.discriminatedUnion('type', [...deliverable, eligibleSchema]),
);
export type Delivery = z.output<typeof deliverySchema>;
