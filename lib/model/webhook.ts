import * as z from 'zod';
import { httpUrlSchema, idSchema, pageQuerySchema, patchOf, savedFields } from './common';

export const WEBHOOK_EVENTS = [
  'zone.enter',
  'zone.exit',
  'zone.dwell',
  'zone.cross',
  'campaign.fired',
  'segment.joined',
  'segment.left',
  'alert.raised',
  'zone.created',
  'zone.updated',
  'zone.deleted',
] as const;
export type WebhookEventType = (typeof WEBHOOK_EVENTS)[number];

const RESERVED_HEADER =
  /^(webhook-.*|host|content-length|connection|keep-alive|transfer-encoding|upgrade|expect)$/i;

const headerSchema = z.object({
  name: z
    .string()
    .trim()
    .regex(/^[\w!#$%&'*+.^`|~-]{1,100}$/, 'Enter a header name such as Authorization')
    .refine((name) => !RESERVED_HEADER.test(name), 'The server sets this header itself'),
  value: z
    .string()
    .trim()
    .max(4_000)
    .regex(/^[ -~]*$/, 'A header can hold only plain ASCII text on one line'),
});

const templateSchema = z
  .string()
  .max(20_000)
  .superRefine((text, context) => {
    try {
      JSON.parse(text);
    } catch (error) {
      const reason = error instanceof Error ? error.message : '';
      context.addIssue(`The template must be JSON, with each {{placeholder}} inside quotes. ${reason}`);
    }
  });

export const webhookInputSchema = z.object({
  name: z.string().trim().max(200).default(''),
  url: httpUrlSchema,
  format: z.enum(['standard', 'colocator']).default('standard'),
  enabled: z.boolean().default(true),
  events: z
    .array(z.enum(WEBHOOK_EVENTS))
    .min(1, 'Choose at least one event')
    .default([...WEBHOOK_EVENTS]),
  campaignKind: z
    .enum(['notification', 'listening'])
    .nullable()
    .default(null)
    .describe('Send the firings of only this kind of campaign.'),
  segmentIds: z.array(idSchema).max(20).default([]).describe('The segments whose joins and leaves are sent.'),
  headers: z.array(headerSchema).max(20).default([]),
  bodyTemplate: templateSchema.nullable().default(null).describe('Replaces the `standard` body.'),
  authKey: z.string().max(500).nullable().default(null).describe('Repeated in each `colocator` message.'),
  zoneChangesUrl: httpUrlSchema.nullable().default(null).describe('Where `colocator` zone changes go.'),
  callsAtOnce: z.int().min(1).max(256).default(8).describe('How many requests may be open to the receiver.'),
  batchSize: z
    .int()
    .min(1)
    .max(1_000)
    .default(1)
    .describe('Above 1, a `standard` body is a list of up to this many.'),
  flushSeconds: z.int().min(1).max(300).default(5).describe('How often `colocator` batches are sent.'),
});
export const webhookPatchSchema = patchOf(webhookInputSchema);

export const webhookSchema = webhookInputSchema.extend({
  ...savedFields,
  disabledReason: z.string().nullable().describe('Set when the server, not a person, turned it off.'),
});
export const webhookWithSecretSchema = webhookSchema.extend({ secret: z.string() });

export type WebhookFields = z.output<typeof webhookInputSchema>;
export type Webhook = z.output<typeof webhookSchema>;

const attemptSchema = z.object({
  timestamp: z.string(),
  durationMs: z.number(),
  status: z.int().nullable().describe('Null when there was no answer.'),
  detail: z.string().describe('The start of the answer, or why there was none.'),
});
export type WebhookAttempt = z.infer<typeof attemptSchema>;

const statusSchema = z.enum(['pending', 'delivered', 'failed']);

export const webhookMessageSchema = z.object({
  id: idSchema,
  webhookId: idSchema.nullable().describe("Null for an alert rule's callback."),
  url: z.string().nullable().describe("The address of an alert rule's callback."),
  type: z.string(),
  payload: z.record(z.string(), z.unknown()),
  status: statusSchema,
  createdAt: z.string(),
  nextAttemptAt: z.string().nullable(),
  attempts: z.array(attemptSchema).describe('The latest twenty, oldest first.'),
});
export type WebhookMessage = z.infer<typeof webhookMessageSchema>;

export const messageSourceSchema = z.object({
  webhookId: idSchema.optional().describe('Left out, the callbacks of alert rules.'),
});
export const messageQuerySchema = pageQuerySchema.extend({
  ...messageSourceSchema.shape,
  status: statusSchema.optional(),
});

export const webhookHealthSchema = z.object({
  webhookId: idSchema.nullable(),
  pending: z.int(),
  failed: z.int(),
  lastAttempt: attemptSchema.nullable().describe('Of the newest message that has been tried.'),
});
export type WebhookHealth = z.infer<typeof webhookHealthSchema>;

export function isFailing(health: WebhookHealth | undefined): boolean {
  return Boolean(health?.lastAttempt && (health.lastAttempt.status ?? 500) >= 300);
}
