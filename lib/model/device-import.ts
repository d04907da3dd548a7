import * as z from 'zod';
import { flagQuerySchema, idSchema, tagSchema, tagsSchema } from './common';
import { type PropertyValue, deviceIdSchema, propertyValueSchema } from './device';
import {
  fileQuerySchema,
  importResultSchema,
  mappingQuerySchema,
  zoneImportQuerySchema,
  zoneImportResultSchema,
} from './import';
import { LIMITS } from './limits';

/** What a column of a customer list can mean, with its name for people. Any other column is a property. */
export const DEVICE_COLUMNS = {
  deviceId: 'Device id',
  alias: 'Alias',
  tags: 'Tags',
  language: 'Language',
} as const;
export type DeviceColumn = keyof typeof DEVICE_COLUMNS;

/** A reply lists this many changes, and counts all. */
export const MOST_DEVICE_CHANGES = 1_000;

export const deviceImportQuerySchema = fileQuerySchema.extend({
  mapping: mappingQuerySchema(DEVICE_COLUMNS).optional(),
  skipColumns: zoneImportQuerySchema.shape.skipColumns,
  tag: tagSchema.optional().describe('Added to every device of the file.'),
  replaceTags: flagQuerySchema.describe('A row’s tags replace the device’s, instead of joining them.'),
  keepIfEmpty: z
    .stringbool()
    .default(true)
    .describe('With false, an empty cell removes that property or the language.'),
});
export type DeviceImportOptions = Partial<z.output<typeof deviceImportQuerySchema>>;

const valueSchema = z.union([propertyValueSchema, z.array(z.string())]).nullable();

const counts = {
  importId: idSchema.nullable().describe('To undo it by. Null on a dry run.'),
  updated: z.int().describe('Devices that it named, and that existed.'),
  unchanged: z.int().describe('How many of the `updated` were as asked already.'),
};

export const deviceImportResultSchema = importResultSchema.extend({
  ...counts,
  format: zoneImportResultSchema.shape.format,
  propertyColumns: zoneImportResultSchema.shape.propertyColumns,
  propertyTypes: z
    .record(z.string(), z.enum(['text', 'number', 'boolean', 'date']))
    .describe('What each of those was read as.'),
  changes: z
    .array(
      z.object({
        deviceId: z.string(),
        name: z.string().describe('Its alias, or else its id.'),
        field: z.string().describe('`alias`, `language`, `tags` or `properties.NAME`.'),
        from: valueSchema,
        to: valueSchema,
      }),
    )
    .describe(`The first ${MOST_DEVICE_CHANGES} changes to devices that existed.`),
  changeCount: z.int(),
  preview: z
    .array(
      z.object({
        row: z.int(),
        action: z.enum(['create', 'update']),
        deviceId: z.string(),
        name: z.string(),
        tags: z.array(z.string()),
        properties: z.record(z.string(), propertyValueSchema),
      }),
    )
    .optional()
    .describe('On a dry run, the first devices of the file as they would be.'),
});
export type DeviceImportResult = z.infer<typeof deviceImportResultSchema>;

export const deviceBulkSchema = z
  .object({
    ids: z.array(deviceIdSchema).max(LIMITS.fileFeatures).optional(),
    matching: z
      .object({ q: z.string().max(200).optional(), tag: z.string().optional() })
      .optional()
      .describe('In place of `ids`: all that `GET /devices` lists for these. `{}` is every device.'),
    addTags: tagsSchema.default([]),
    removeTags: tagsSchema.default([]),
    dryRun: z.boolean().default(false).describe('Count, and change nothing.'),
  })
  .superRefine(({ ids, matching, addTags, removeTags }, context) => {
    const refuse = (field: string, message: string): void =>
      context.addIssue({ code: 'custom', path: [field], message });
    if (!ids === !matching) refuse('ids', 'Give either ids or matching');
    if (addTags.length + removeTags.length === 0) refuse('addTags', 'Enter a tag to add or to remove');
    if (removeTags.some((tag) => addTags.includes(tag)))
      refuse('removeTags', 'A tag cannot be both added and removed');
  });
export type DeviceBulk = z.output<typeof deviceBulkSchema>;

export const deviceBulkResultSchema = z.object({ ...counts, warnings: z.array(z.string()) });
export type DeviceBulkResult = z.infer<typeof deviceBulkResultSchema>;

type Pair<Value> = [from: Value | null, to: Value | null];

/** What an import or a bulk edit did to one device, which is all that undoing it needs. It is stored. */
export interface ProfileChange {
  isNew?: true;
  alias?: Pair<string>;
  language?: Pair<string>;
  addedTags?: string[];
  removedTags?: string[];
  properties?: Record<string, Pair<PropertyValue>>;
}
