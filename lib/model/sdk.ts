import * as z from 'zod';
import { deliverySchema } from './action';
import { appInputSchema } from './app';
import { campaignInputSchema } from './campaign';
import { epochMsSchema, idSchema, nameSchema } from './common';
import { devicePatchSchema, deviceProfileSchema } from './device';
import { positionSchema, rejectionSchema, uncheckedSightings } from './position';
import { segmentSchema } from './segment';
import { zoneSchema } from './zone';

export const deviceTokenSchema = z
  .string()
  .regex(/^ha_dt_[\da-f]{48}$/, 'Expected "ha_dt_" and 48 random hexadecimal digits');

const firingIdSchema = z
  .string()
  .regex(/^\d{1,9}-(\d{1,15}|eligible|ineligible|test|broadcast)-\d{1,14}$/, 'Expected the id of an action');

export const inAppEventSchema = z.object({
  id: z.string().min(1).max(100).optional().describe('With one, sending the event again adds nothing.'),
  actionName: nameSchema,
  itemId: nameSchema.optional(),
  timestamp: epochMsSchema.optional(),
});
export type InAppEvent = z.output<typeof inAppEventSchema>;

const receiptSchema = z.object({
  type: z.enum(['delivered', 'shown', 'opened']),
  id: firingIdSchema,
  timestamp: epochMsSchema,
});
export type Receipt = z.output<typeof receiptSchema>;

const positionReportSchema = positionSchema
  .omit({ deviceId: true })
  .extend({ type: z.literal('position'), timestamp: epochMsSchema });
const otherReports = [
  devicePatchSchema.omit({ kind: true }).extend({ type: z.literal('profile') }),
  inAppEventSchema.extend({ type: z.literal('in_app_event') }),
  receiptSchema,
] as const;

/** One entry of a device's queue. */
export const reportSchema = z.discriminatedUnion('type', [positionReportSchema, ...otherReports]);
export const receivedReportSchema = z.discriminatedUnion('type', [
  positionReportSchema.extend(uncheckedSightings),
  ...otherReports,
]);
export type Report = z.output<typeof reportSchema>;
export type ProfileReport = Extract<Report, { type: 'profile' }>;

export const engineLevelSchema = z.coerce
  .number<number>()
  .int()
  .min(1)
  .default(1)
  .describe('The level of the SDK’s engine. It is given nothing that it would misread.');

export function syncSchemaOf<Item extends z.ZodType>(
  report: Item,
): z.ZodObject<{
  reports: z.ZodDefault<z.ZodArray<Item>>;
  firedOffline: z.ZodDefault<z.ZodArray<z.ZodString>>;
  received: z.ZodDefault<z.ZodArray<z.ZodString>>;
  engine: typeof engineLevelSchema;
  collects: z.ZodDefault<z.ZodBoolean>;
}> {
  const ids = z.array(firingIdSchema).max(5_000).default([]);
  return z.object({
    reports: z.array(report).max(1_000).default([]).describe('Applied in order.'),
    firedOffline: ids.describe('What the device fired itself from these reports.'),
    received: ids.describe('Actions are handed over again until they are named here.'),
    engine: engineLevelSchema,
    collects: z
      .boolean()
      .default(true)
      .describe('With false, the reply has no actions, and they go on waiting.'),
  });
}

export const syncReplySchema = z.object({
  rejected: z.array(rejectionSchema),
  actions: z.array(deliverySchema),
  isDeciding: z.boolean().describe('A server decision is awaited, so more actions may follow in 2 s.'),
  rulesVersion: z.int().describe('When this changes, the rules may have.'),
  serverTime: z.int().describe('Epoch milliseconds, by which a device can correct its clock.'),
  profile: deviceProfileSchema,
  memory: z.record(z.string(), z.unknown()).describe('The engine’s state, for carrying on offline.'),
});
export type SyncReply = z.output<typeof syncReplySchema>;

const text = z.string().nullable();
const number = z.number().nullable();

/** The part of an app's rules that one device is given. */
export const deviceRulesSchema = z.object({
  app: appInputSchema.pick({
    packageName: true,
    timeZone: true,
    ruleDownloadSeconds: true,
    notificationCooldownSeconds: true,
    presenceTimeoutSeconds: true,
    beaconTimeoutSeconds: true,
    beaconBands: true,
    noiseFilter: true,
    notificationLimit: true,
    quietHours: true,
  }),
  area: z
    .object({ center: z.tuple([z.number(), z.number()]), radiusMeters: z.number() })
    .nullable()
    .describe('Every zone within it is listed. Null before the device’s first position.'),
  zones: z.array(
    zoneSchema.pick({
      id: true,
      name: true,
      fences: true,
      beaconIds: true,
      entryBands: true,
      externalId: true,
      tags: true,
      floor: true,
      timeZone: true,
      retriggerSeconds: true,
      checkOut: true,
      passThrough: true,
      hours: true,
      enabled: true,
    }),
  ),
  beacons: z.array(
    z.object({ id: idSchema, uuid: text, major: number, minor: number, mac: text, txPower: number }),
  ),
  campaigns: z.array(campaignInputSchema.extend({ id: idSchema, needsServer: z.boolean() })),
  segments: z.array(segmentSchema),
  groups: z.array(z.tuple([z.string(), z.array(idSchema)])).describe('Campaigns that share their counters.'),
});
export type DeviceRules = z.output<typeof deviceRulesSchema>;

export const contextualPageSchema = z.object({
  page: z
    .object({
      campaignId: idSchema,
      zoneId: idSchema,
      action: campaignInputSchema.shape.actions.unwrap().element,
    })
    .nullable(),
});
