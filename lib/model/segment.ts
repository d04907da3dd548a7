import * as z from 'zod';
import { comparisonSchema, historyTestSchema, presenceTestSchema, tagExpressionSchema } from './audience';
import {
  idSchema,
  instantSchema,
  nameSchema,
  patchOf,
  savedFields,
  secondsSchema,
  tagSchema,
} from './common';

/** Pasted definitions write ids and durations as numbers or strings, and unused fields as null or "". */
function lenient<Schema extends z.ZodType>(
  schema: Schema,
): z.ZodOptional<z.ZodType<z.output<Schema> | undefined>> {
  return z
    .preprocess((value) => (value === null || value === '' ? undefined : value), schema.optional())
    .optional();
}

const looseIdSchema = z.union([z.string(), z.int()]).transform(String).pipe(idSchema);
const labelSchema = z.union([z.string().max(100), z.number()]);
const visitCountSchema = z.int().min(0).max(1_000);

export const ZONE_FILTER_TYPES = [
  'IN_NOW',
  'OUT_NOW',
  'IN_AT',
  'OUT_AT',
  'IN_BETWEEN',
  'OUT_BETWEEN',
  'ENTERED_BETWEEN',
  'EXITED_BETWEEN',
  'ENTERED',
  'EXITED',
  'VISITS',
] as const;

const zoneFilterSchema = z
  .object({
    id: lenient(labelSchema),
    filterType: z.enum(ZONE_FILTER_TYPES),
    regionId: lenient(looseIdSchema),
    zoneTag: lenient(tagSchema).describe('In place of `regionId`: any zone with this tag.'),
    atTime: lenient(instantSchema),
    from: lenient(instantSchema),
    to: lenient(instantSchema),
    withinSeconds: lenient(secondsSchema.positive()).describe('In place of `from` and `to`: a rolling span.'),
    minDwell: lenient(z.coerce.number().min(0)).describe('Milliseconds.'),
    minVisits: lenient(visitCountSchema),
    maxVisits: lenient(visitCountSchema),
  })
  .superRefine((filter, context) => {
    const need = (field: string, message: string): void => {
      context.addIssue({ code: 'custom', path: [field], message });
    };
    if (!filter.regionId && !filter.zoneTag) need('regionId', 'Choose a zone or a zone tag');
    if (filter.filterType.endsWith('_AT') && !filter.atTime) need('atTime', 'Give the time');
    if (filter.filterType.endsWith('_BETWEEN') && !filter.withinSeconds && !(filter.from && filter.to)) {
      need(filter.from ? 'to' : 'from', 'Give both ends of the span, or a rolling span');
    }
    if (filter.from && filter.to && filter.from > filter.to)
      need('to', 'The end must not come before the start');
    if (filter.filterType === 'VISITS' && filter.minVisits === undefined && filter.maxVisits === undefined) {
      need('minVisits', 'Give the fewest or the most visits');
    }
  });
export type ZoneFilter = z.output<typeof zoneFilterSchema>;

const ofProperty = { id: lenient(labelSchema), filterType: z.literal('PROPERTY') };

const filterSchema = z.discriminatedUnion('filterType', [
  zoneFilterSchema,
  z.object({ id: lenient(labelSchema), filterType: z.literal('TAGS'), tags: tagExpressionSchema }),
  z.discriminatedUnion('operator', [
    comparisonSchema.extend(ofProperty),
    presenceTestSchema.extend(ofProperty),
  ]),
  historyTestSchema.extend({ id: lenient(labelSchema), filterType: z.literal('CAMPAIGN') }),
]);
export type SegmentFilter = z.output<typeof filterSchema>;

export const segmentInputSchema = z.object({
  name: nameSchema,
  segmentType: z.enum(['ANY', 'ALL']).default('ALL'),
  filters: z.array(filterSchema).max(100).default([]),
  segmentIds: z.array(looseIdSchema).max(100).default([]),
  orderedIds: z
    .array(labelSchema)
    .max(200)
    .default([])
    .describe('The order that filters and segments show in.'),
  hidden: z.boolean().default(false),
});
export const segmentPatchSchema = patchOf(segmentInputSchema);
export const segmentSchema = segmentInputSchema.extend(savedFields);

export type SegmentFields = z.output<typeof segmentInputSchema>;
export type Segment = z.output<typeof segmentSchema>;

/** What decides who is in a segment. */
export const segmentDefinitionSchema = segmentInputSchema.pick({
  segmentType: true,
  filters: true,
  segmentIds: true,
});
export type SegmentDefinition = z.output<typeof segmentDefinitionSchema>;

export const segmentCountSchema = z.object({
  count: z.int(),
  total: z.int().describe('All of the app’s devices.'),
});
export type SegmentCount = z.infer<typeof segmentCountSchema>;

export function isZoneFilter(filter: SegmentFilter): filter is ZoneFilter {
  return (ZONE_FILTER_TYPES as readonly string[]).includes(filter.filterType);
}

/** How many levels of groups a request may write inline. Deeper nesting goes through `segmentIds`. */
export const GROUP_LEVELS = 3;

export interface SegmentGroup extends SegmentDefinition {
  id?: string;
  groups?: SegmentGroup[];
}

// Unrolled rather than recursive, so that its JSON Schema needs no references.
function groupsSchema(levels: number): z.ZodOptional<z.ZodType<SegmentGroup[]>> {
  if (levels === 0) return z.array(z.never()).max(0, `Groups nest at most ${GROUP_LEVELS} deep`).optional();
  const id = idSchema.optional().describe('The hidden segment that already holds this group.');
  return z
    .array(segmentDefinitionSchema.extend({ id, groups: groupsSchema(levels - 1) }))
    .max(20)
    .optional();
}

/** Nested ANY/ALL written inline. Each is saved as a hidden segment, whose id joins `segmentIds`. */
export const groupsField = { groups: groupsSchema(GROUP_LEVELS) };
export const segmentTreeSchema = segmentInputSchema.extend(groupsField);
export type SegmentTree = z.output<typeof segmentTreeSchema>;
