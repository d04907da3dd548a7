import * as z from 'zod';
import {
  nameSchema,
  patchOf,
  peoplePerDeviceSchema,
  savedFields,
  secondsSchema,
  timeZoneSchema,
} from './common';
import { clockSchema } from './hours';

export const USUAL_NOISE_FILTER = { maxSpeedMetersPerSecond: 70, confirmExitSeconds: 120 };

const bandEdge = z.number().positive().max(1_000);

const beaconBandsSchema = z
  .object({ immediate: bandEdge, near: bandEdge, mediumFar: bandEdge, far: bandEdge })
  .refine(
    (bands) => bands.immediate < bands.near && bands.near < bands.mediumFar && bands.mediumFar < bands.far,
    'Each band must end farther away than the one before',
  )
  .describe('Where each band ends, in metres. Anything beyond `far` is high-far.');

const noiseFilterSchema = z.object({
  maxSpeedMetersPerSecond: z
    .number()
    .min(1, 'Use a higher speed')
    .max(1_000, 'Use a lower speed')
    .default(USUAL_NOISE_FILTER.maxSpeedMetersPerSecond)
    .describe('A fix that could be reached only faster than this waits for the next to agree.'),
  confirmExitSeconds: z
    .number()
    .min(0)
    .max(3_600, 'Use at most 1 hour')
    .default(USUAL_NOISE_FILTER.confirmExitSeconds)
    .describe('How long one fix outside waits for a second before it ends the visit.'),
});
export type NoiseFilter = z.output<typeof noiseFilterSchema>;

const retentionDays = z.int().min(1).max(3_650);

export const appInputSchema = z.object({
  name: nameSchema,
  packageName: z
    .string()
    .trim()
    .max(200)
    .regex(/^[a-z][\w-]*(\.[a-z][\w-]*)+$/i, 'Expected a reverse-DNS name such as com.example.shop')
    .nullable()
    .default(null),
  environment: z.enum(['sandbox', 'production']).default('production'),
  timeZone: timeZoneSchema.default('UTC'),
  ruleDownloadSeconds: z.int().min(60).max(172_800, 'Use at most 48 hours').default(3_600),
  notificationCooldownSeconds: secondsSchema.default(0),
  notificationLimit: z
    .object({
      max: z.int().min(1).max(1_000),
      periodSeconds: secondsSchema.positive('A period must be longer than 0'),
    })
    .nullable()
    .default(null)
    .describe('For each device, across all campaigns and broadcasts.'),
  quietHours: z
    .object({ from: clockSchema, to: clockSchema })
    .refine(({ from, to }) => from !== to, { path: ['to'], error: 'Quiet hours cannot last all day' })
    .nullable()
    .default(null)
    .describe('No notification is sent from `from` until `to`, in the zone’s time zone.'),
  presenceTimeoutSeconds: z.int().min(1).max(604_800, 'Use at most 7 days').default(1_800),
  beaconTimeoutSeconds: z.int().min(1).max(3_600).default(30),
  beaconBands: beaconBandsSchema.default({ immediate: 0.5, near: 3, mediumFar: 10, far: 25 }),
  noiseFilter: noiseFilterSchema.nullable().default(null),
  publicKeyOnlyRegisters: z
    .boolean()
    .default(false)
    .describe('Positions then need a device’s own token, or the secret key.'),
  newDevicesPerDay: z
    .int()
    .min(1)
    .max(1e9)
    .nullable()
    .default(200_000)
    .describe('The most that the public key can make from one address. Null is no limit.'),
  peoplePerDevice: peoplePerDeviceSchema
    .default(1)
    .describe('How many people one device stands for: 4 if one visitor in four has the app.'),
  keepFixes: z.boolean().default(true),
  fixRetentionDays: retentionDays.default(7),
  eventRetentionDays: retentionDays.default(365),
  archived: z.boolean().default(false),
});
export const appPatchSchema = patchOf(appInputSchema);
export const appSchema = appInputSchema.extend(savedFields);

export type AppSettings = z.output<typeof appInputSchema>;
export type App = z.output<typeof appSchema>;

export const keyKindSchema = z.enum(['public', 'secret', 'read']);
export type KeyKind = z.infer<typeof keyKindSchema>;

/** The only reply that ever holds a new app's secret and read-only keys. */
export const createdAppSchema = appSchema.extend({
  publicKey: z.string(),
  secretKey: z.string(),
  readKey: z.string(),
});
export type CreatedApp = z.output<typeof createdAppSchema>;
