import * as z from 'zod';
import { alertRulesSchema } from './alert-rules';
import { appInputSchema } from './app';
import { beaconInputSchema } from './beacon';
import { campaignInputSchema } from './campaign';
import { flagQuerySchema, idSchema } from './common';
import { LIMITS } from './limits';
import { segmentInputSchema } from './segment';
import { venueInputSchema } from './venue';
import { zoneInputSchema } from './zone';

export const CONFIGURATION_FORMAT = 'hereabouts-configuration';

/** The rest say which app this is, or how long it keeps data: a file must never be able to wipe a history. */
export const travellingSettingsSchema = appInputSchema
  .pick({
    timeZone: true,
    ruleDownloadSeconds: true,
    notificationCooldownSeconds: true,
    presenceTimeoutSeconds: true,
    beaconTimeoutSeconds: true,
    beaconBands: true,
  })
  .extend({
    // A file that does not mention one of these leaves the app's as it is.
    notificationLimit: appInputSchema.shape.notificationLimit.unwrap().optional(),
    quietHours: appInputSchema.shape.quietHours.unwrap().optional(),
    noiseFilter: appInputSchema.shape.noiseFilter.unwrap().optional(),
    peoplePerDevice: appInputSchema.shape.peoplePerDevice.unwrap().optional(),
  });

const id = { id: idSchema };

function listOf<Item extends z.ZodType<{ id: string }>>(item: Item): z.ZodArray<Item> {
  return z
    .array(item)
    .max(LIMITS.fileFeatures)
    .refine(
      (items) => new Set(items.map((each) => each.id)).size === items.length,
      'Two items have the same id',
    );
}

/** An app's whole configuration. Its ids only link its own parts together. */
export const configurationSchema = z.object({
  format: z.literal(CONFIGURATION_FORMAT),
  version: z.literal(1, 'This file was made by a newer release'),
  source: z.object({ id: idSchema, name: z.string(), createdAt: z.string() }).optional(),
  settings: travellingSettingsSchema,
  venues: listOf(venueInputSchema.extend(id)),
  beacons: listOf(beaconInputSchema.extend(id)),
  zones: listOf(zoneInputSchema.extend(id)),
  segments: listOf(segmentInputSchema.extend(id)),
  campaigns: listOf(campaignInputSchema.extend(id)),
  alertRules: alertRulesSchema.shape.rules,
  planFiles: listOf(z.object({ ...id, base64: z.string() })),
});
export type Configuration = z.output<typeof configurationSchema>;

export const transferQuerySchema = z.object({
  dryRun: flagQuerySchema.describe('Report what would change, and change nothing.'),
  removeMissing: flagQuerySchema.describe('Delete what the app has and the configuration does not.'),
});
export type TransferOptions = z.output<typeof transferQuerySchema>;

const valuesSchema = z.record(z.string(), z.unknown()).describe('The values of those fields.');

export const transferReportSchema = z.object({
  created: z.int(),
  changed: z.int(),
  deleted: z.int(),
  changes: z
    .array(
      z.object({
        action: z.enum(['created', 'changed', 'deleted']),
        kind: z.string(),
        name: z.string().nullable(),
        fields: z.array(z.string()).describe('Those that change.'),
        before: valuesSchema,
        after: valuesSchema,
      }),
    )
    .describe('At most 1,000: deletions first, then changes.'),
  names: z
    .record(z.string(), z.record(z.string(), z.string()))
    .describe(
      'By kind and id, what those values may refer to. In a preview, a new thing’s id is provisional.',
    ),
});
export type TransferReport = z.infer<typeof transferReportSchema>;
