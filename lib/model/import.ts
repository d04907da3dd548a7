import * as z from 'zod';
import { importAddressesSchema } from './address';
import { beaconInputSchema } from './beacon';
import { flagQuerySchema, idSchema, jsonQuerySchema, tagSchema } from './common';
import { fenceSchema } from './fence';

export const DEFAULT_RADIUS_METERS = 200;
/** A preview holds the first zones of a file, and a reply its first changes, up to these amounts. */
export const PREVIEW_LIMITS = {
  zones: 10_000,
  vertices: 300_000,
  changes: 100_000,
  changeCharacters: 10_000_000,
} as const;

/** What a column of a table, or a property of a feature, can mean for a zone; with its name for people. */
export const ZONE_COLUMNS = {
  name: 'Name',
  lat: 'Latitude',
  lon: 'Longitude',
  radius: 'Radius',
  geometry: 'Shape or coordinates',
  externalId: 'External id',
  tags: 'Tags',
  areaType: 'Area type',
  color: 'Colour',
  capacity: 'Capacity',
  peoplePerDevice: 'People per device',
  directionNames: 'Direction names',
  venue: 'Venue',
  floor: 'Floor',
  timeZone: 'Time zone',
  retriggerSeconds: 'Re-trigger time in seconds',
  checkOut: 'Check-out',
  passThrough: 'Pass-through',
  hours: 'Active hours',
  enabled: 'Enabled',
  beacons: 'Beacons',
  entryBands: 'Entry bands',
} as const;
export type ZoneColumn = keyof typeof ZONE_COLUMNS;

export const BEACON_COLUMNS = {
  name: 'Name',
  uuid: 'UUID',
  major: 'Major',
  minor: 'Minor',
  mac: 'MAC address',
  txPower: 'TxPower',
  lat: 'Latitude',
  lon: 'Longitude',
  venue: 'Venue',
  floor: 'Floor',
} as const;
export type BeaconColumn = keyof typeof BEACON_COLUMNS;

const FIELD_LABELS = new Map<string, string>(
  Object.entries({
    ...BEACON_COLUMNS,
    ...ZONE_COLUMNS,
    center: 'Position',
    position: 'Position',
    radiusMeters: 'Radius',
    fences: 'Shape',
    beaconIds: 'Beacons',
    venueId: 'Venue',
    timeZoneIsSet: 'Time zone',
    goal: 'Goal',
    alias: 'Alias',
    language: 'Language',
  }),
);

/** What people call the `field` of a change. */
export function fieldLabel(field: string): string {
  return FIELD_LABELS.get(field) ?? field.replace(/^properties\./, '');
}

/** From a meaning to the name of a column. Null means that no column has that meaning. */
export type Mapping<Field extends string = string> = Partial<Record<Field, string | null>>;

export function mappingQuerySchema<Field extends string>(
  fields: Record<Field, string>,
): z.ZodType<Mapping<Field>, string> {
  const mapping = z.partialRecord(z.enum(Object.keys(fields) as Field[]), z.string().nullable());
  return jsonQuerySchema(mapping as z.ZodType<Mapping<Field>>, '{"name":"Store"}').describe(
    'Corrections to the guessed columns, as JSON: {"name":"Store","radius":null}.',
  );
}

export const fileQuerySchema = z.object({
  filename: z.string().max(500).default('').describe('The format is told from the content, not from this.'),
  dryRun: flagQuerySchema.describe('Say what would happen, with a preview, and change nothing.'),
  encoding: z.string().max(40).optional().describe('For text that is not Unicode, such as windows-1251.'),
});

const keepIfEmpty = flagQuerySchema.describe(
  'An empty cell leaves its field as it is, instead of clearing it.',
);

export const zoneImportQuerySchema = fileQuerySchema.extend({
  keepIfEmpty,
  disableMissing: flagQuerySchema.describe('Disable the zones that the reply lists as `missing`.'),
  mapping: mappingQuerySchema(ZONE_COLUMNS).optional(),
  radiusMeters: z.coerce
    .number<number | string>()
    .positive()
    .max(5_000_000)
    .optional()
    .describe(`For new zones that have no radius of their own; ${DEFAULT_RADIUS_METERS} unless given.`),
  addressColumns: jsonQuerySchema(z.array(z.string()).max(10), '["Street","City"]')
    .optional()
    .describe('For a file with no coordinates: the columns that make up the address, if the guess is wrong.'),
  skipColumns: jsonQuerySchema(z.array(z.string()), '["Phone"]')
    .optional()
    .describe('Columns not to keep as properties, as JSON: ["Phone"].'),
  tag: tagSchema.optional().describe('Added to every zone of the file, beside its other tags.'),
  swapCoordinates: flagQuerySchema.describe('The file has latitude and longitude the wrong way round.'),
});
export type ZoneImportOptions = Partial<z.output<typeof zoneImportQuerySchema>>;

export const beaconImportQuerySchema = fileQuerySchema.extend({
  keepIfEmpty,
  mapping: mappingQuerySchema(BEACON_COLUMNS).optional(),
});
export type BeaconImportOptions = Partial<z.output<typeof beaconImportQuerySchema>>;

export const exportFormatSchema = z.enum(['geojson', 'kml', 'csv']);
export type ExportFormat = z.infer<typeof exportFormatSchema>;

const rowSchema = z.int().describe("A table's row as a spreadsheet numbers it, or a feature's place from 1.");

const rejectedRowSchema = z.object({ row: rowSchema, reason: z.string(), name: z.string().optional() });
export type RejectedRow = z.infer<typeof rejectedRowSchema>;

const columnSchema = z.object({ name: z.string(), samples: z.array(z.string()) });
export type FileColumn = z.infer<typeof columnSchema>;

export const importResultSchema = z.object({
  created: z.int(),
  updated: z.int(),
  rejected: z.array(rejectedRowSchema),
  warnings: z.array(z.string()),
  columns: z.array(columnSchema).describe("The file's columns, or its features' properties."),
  mapping: z.record(z.string(), z.string().nullable()).describe('The column used for each meaning.'),
});

const fieldChangeSchema = z.object({
  field: z
    .string()
    .describe('A field, `properties.NAME`, or the `center` or `radiusMeters` of a zone that is one circle.'),
  from: z.unknown(),
  to: z.unknown(),
});
export type FieldChange = z.infer<typeof fieldChangeSchema>;

const missingZoneSchema = z.object({ zoneId: idSchema, name: z.string(), externalId: z.string().nullable() });
export type MissingZone = z.infer<typeof missingZoneSchema>;

const undoableFields = {
  importId: idSchema.nullable().describe('To undo it by. Null on a dry run.'),
  unchanged: z.int().describe('How many of the `updated` rows changed nothing.'),
  changeCount: z.int().describe('More than `changes` holds only if there are too many to list.'),
};

const previewFields = { row: rowSchema, action: z.enum(['create', 'update']) };

export const zoneImportResultSchema = importResultSchema.extend({
  ...undoableFields,
  changes: z.array(z.object({ zoneId: idSchema, name: z.string(), ...fieldChangeSchema.shape })),
  missing: z.array(missingZoneSchema).describe('Enabled zones of the same list that the file no longer has.'),
  format: z.enum(['geojson', 'kml', 'kmz', 'gpx', 'csv', 'xlsx', 'shapefile', 'topojson', 'esrijson']),
  addresses: importAddressesSchema
    .optional()
    .describe('For a file that has addresses in place of coordinates.'),
  propertyColumns: z.array(z.string()).describe('The columns that are kept as properties.'),
  preview: z
    .array(z.object({ ...previewFields, name: z.string(), fences: z.array(fenceSchema) }))
    .optional()
    .describe('On a dry run, the first zones of the file.'),
});
export type ZoneImportResult = z.infer<typeof zoneImportResultSchema>;
export type FileFormat = ZoneImportResult['format'];

export const beaconImportResultSchema = importResultSchema.extend({
  ...undoableFields,
  changes: z.array(z.object({ beaconId: idSchema, name: z.string(), ...fieldChangeSchema.shape })),
  preview: z
    .array(beaconInputSchema.extend(previewFields))
    .optional()
    .describe('On a dry run, the first beacons of the file.'),
});
export type BeaconImportResult = z.infer<typeof beaconImportResultSchema>;

/** An uploaded floor plan. A floor's `plan.fileId` names it. */
export const planFileSchema = z.object({
  id: z.string(),
  type: z.enum(['image', 'geojson']),
  contentType: z.string(),
  bytes: z.int(),
  levels: z.array(z.number()).describe('The levels that the features of a GeoJSON plan name.'),
  bounds: z
    .tuple([z.number(), z.number(), z.number(), z.number()])
    .nullable()
    .describe('West, south, east and north of a GeoJSON plan.'),
});
export type PlanFile = z.infer<typeof planFileSchema>;
