import * as z from 'zod';
import { LIMITS } from './limits';
import { isLocale } from './locale';
import { parseInstant } from './time';

export const ID_PATTERN = /^[1-9]\d{0,14}$/;

/** Ids are opaque strings to clients. They are decimal because history stores them as integers. */
export const idSchema = z.string().regex(ID_PATTERN, 'Expected the id of something in this app');

export const nameSchema = z.string().trim().min(1, 'Enter a name').max(200, 'Use at most 200 characters');

export const tagSchema = z.string().trim().min(1, 'A tag cannot be empty').max(100);

export const tagsSchema = z
  .array(tagSchema)
  .max(200)
  .overwrite((tags) => [...new Set(tags)]);

export const peoplePerDeviceSchema = z
  .number()
  .min(0.01, 'Use at least 0.01')
  .max(10_000, 'Use at most 10,000');

const TEN_YEARS_SECONDS = 10 * 366 * 86_400;
export const secondsSchema = z.number().min(0, 'A duration cannot be negative').max(TEN_YEARS_SECONDS);

/** ISO 8601, or epoch seconds or milliseconds, in; epoch milliseconds out. */
export const epochMsSchema = z.union([z.string(), z.number()]).transform((value, context) => {
  const time = parseInstant(value);
  if (time !== null) return time;
  context.addIssue(
    'Expected an ISO 8601 time such as 2026-06-01T12:00:00Z, or epoch seconds or milliseconds',
  );
  return z.NEVER;
});

/** A time in any accepted form in; ISO 8601 out. */
export const instantSchema = epochMsSchema.transform((time) => new Date(time).toISOString()).pipe(z.string());

function isTimeZone(name: string): boolean {
  try {
    new Intl.DateTimeFormat('en', { timeZone: name });
    return true;
  } catch {
    return false;
  }
}

// Building a formatter takes long enough to matter in a 100,000-row import.
const knownTimeZones = new Set<string>();

export const timeZoneSchema = z
  .string()
  .refine(
    (name) => knownTimeZones.has(name) || (isTimeZone(name) && Boolean(knownTimeZones.add(name))),
    'Expected a time zone name such as Europe/London',
  );

export const httpUrlSchema = z
  .string()
  .trim()
  .max(2_000)
  .refine(
    (url) => /^https?:\/\//i.test(url) && URL.canParse(url),
    'Enter a full address that starts with https:// or http://',
  );

/** What the server adds to everything that can be edited. */
export const savedFields = {
  id: idSchema,
  version: z
    .int()
    .describe('Rises with each edit. Send it back with an edit to get 409 instead of overwriting.'),
  createdAt: z.string(),
  updatedAt: z.string(),
};

type WithoutDefault<T> = T extends z.ZodDefault<infer Inner> ? Inner : T;
type PatchShape<Shape extends z.ZodRawShape> = {
  [Key in keyof Shape]: z.ZodOptional<WithoutDefault<Shape[Key]>>;
} & { version: z.ZodOptional<z.ZodInt> };

/** The body of an edit. Unlike `.partial()`, a field left out stays out instead of taking its default. */
export function patchOf<Shape extends z.ZodRawShape>(
  schema: z.ZodObject<Shape>,
): z.ZodObject<PatchShape<Shape>> {
  const fields = Object.entries(schema.shape).map(([key, field]) => [
    key,
    z.optional(field instanceof z.ZodDefault ? field.unwrap() : field),
  ]);
  return z.object({ ...Object.fromEntries(fields), version: z.int().optional() }) as z.ZodObject<
    PatchShape<Shape>
  >;
}

export const pageQuerySchema = z.object({
  limit: z.coerce
    .number<number | string>()
    .int()
    .min(1)
    .max(LIMITS.pageSize, `A page holds at most ${LIMITS.pageSize} items; follow nextCursor for more`)
    .default(100),
  cursor: z.string().max(1_000).optional(),
});

export const flagQuerySchema = z.stringbool().default(false);

export interface Page<Item> {
  items: Item[];
  nextCursor: string | null;
}

export function pageOf<Item extends z.ZodType>(
  item: Item,
): z.ZodObject<{ items: z.ZodArray<Item>; nextCursor: z.ZodNullable<z.ZodString> }> {
  return z.object({ items: z.array(item), nextCursor: z.string().nullable() });
}

/** An RFC 9457 problem. `errors` names each field at fault by its path, such as `fences.0.radiusMeters`. */
export const problemSchema = z.object({
  type: z.string(),
  title: z.string(),
  status: z.int(),
  detail: z.string(),
  errors: z.array(z.object({ field: z.string(), message: z.string() })).optional(),
});
export type ProblemBody = z.infer<typeof problemSchema>;
export type FieldError = NonNullable<ProblemBody['errors']>[number];

export const localeSchema = z
  .string()
  .max(100)
  .refine(isLocale, 'Expected a locale such as en-US')
  .optional()
  .describe('Sentences write dates and times as this locale does, such as `en-US`.');

export const languageSchema = z
  .string()
  .trim()
  .max(35)
  .regex(/^[a-z]{2,3}(-[a-z\d]{1,8})*$/i, 'Expected a language tag such as fr or fr-CA');

/** A query parameter that holds JSON. */
export function jsonQuerySchema<Value>(schema: z.ZodType<Value>, example: string): z.ZodType<Value, string> {
  return z
    .string()
    .transform((text, context): unknown => {
      try {
        return JSON.parse(text);
      } catch {
        context.addIssue(`Expected JSON such as ${example}`);
        return z.NEVER;
      }
    })
    .pipe(schema);
}
