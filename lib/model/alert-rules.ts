import * as z from 'zod';
import { FACT_NAMES, type FactName, OPERATORS, OPERATOR_PATTERN, isFact } from './alert-facts';
import { httpUrlSchema, secondsSchema } from './common';
import { LIMITS } from './limits';

export interface Condition {
  all?: Condition[];
  any?: Condition[];
  not?: Condition;
  fact?: FactName;
  operator?: string;
  value?: unknown;
}
export type Comparison = Required<Pick<Condition, 'fact' | 'operator' | 'value'>>;

export function childrenOf({ all, any, not }: Condition): Condition[] | undefined {
  return all ?? any ?? (not && [not]);
}

/** The other fact, when a value is written `{"fact": "zone_capacity"}`. */
export function factIn(value: unknown): FactName | undefined {
  return (value as { fact?: FactName } | null)?.fact;
}

export type Path = (string | number)[];

/** Every comparison in a tree of conditions, with where it is. */
export function comparisonsIn(condition: Condition, path: Path = []): [Comparison, Path][] {
  if (condition.not) return comparisonsIn(condition.not, [...path, 'not']);
  const key = condition.all ? 'all' : 'any';
  const nested = condition[key]?.flatMap((child, index) => comparisonsIn(child, [...path, key, index]));
  return nested ?? [[condition as Comparison, path]];
}

function depthOf(condition: Condition): number {
  const children = childrenOf(condition);
  return children ? 1 + Math.max(0, ...children.map(depthOf)) : 0;
}

const unknownFact = (name: unknown): string =>
  `There is no fact ${JSON.stringify(name)}. Use one of: ${FACT_NAMES.join(', ')}`;

function checkCondition(condition: Condition, context: z.RefinementCtx): void {
  const refuse = (message: string, ...path: Path): void =>
    context.addIssue({ code: 'custom', message, path });
  const forms = (['all', 'any', 'not', 'fact'] as const).filter((key) => condition[key] !== undefined);
  if (forms.length !== 1) return refuse('A condition needs exactly one of "all", "any", "not" and "fact"');
  if (!condition.fact) return;
  const { operator, value } = condition;
  if (!operator) return refuse('Add an "operator", such as "greaterThan"');
  if (value === undefined) return refuse('Add a "value" to compare with');
  if ('path' in condition) return refuse('Facts have no parts, so "path" cannot be used', 'path');
  const other = factIn(value);
  if (other !== undefined) return isFact(other) ? undefined : refuse(unknownFact(other), 'value', 'fact');
  const needsList = /Value:/.test(operator) || (/^(in|notIn)$/.test(operator) && typeof value !== 'string');
  if (needsList && !Array.isArray(value)) refuse(`"${operator}" needs a list, such as ["a", "b"]`, 'value');
}

const conditionSchema: z.ZodType<Condition, Condition> = z
  .looseObject({
    get all() {
      return z.array(conditionSchema).max(1_000).optional().describe('Holds when all of these do.');
    },
    get any() {
      return z
        .array(conditionSchema)
        .max(1_000)
        .optional()
        .describe('Holds when at least one of these does.');
    },
    get not() {
      return conditionSchema.optional().describe('Holds when this does not.');
    },
    fact: z
      .enum(FACT_NAMES, { error: ({ input }) => unknownFact(input) })
      .optional()
      .describe('What to look at. A fact with no value makes its condition false.'),
    operator: z
      .string()
      .refine((name) => OPERATOR_PATTERN.test(name), {
        error: ({ input }) =>
          `There is no operator "${String(input)}". Use one of: ${Object.keys(OPERATORS).join(', ')}`,
      })
      .optional()
      .describe('How to compare. `equal` and `notEqual` are strict: 5 is not "5".'),
    value: z
      .unknown()
      .optional()
      .describe('What to compare with: a value, or another fact as {"fact": "zone_capacity"}.'),
  })
  .superRefine(checkCondition);

export const alertStyleSchema = z.enum(['info', 'warning', 'error']);
export const alertTypeSchema = z.enum(['message', 'post_to_callback_url']);

const eventSchema = z
  .looseObject({
    type: alertTypeSchema.describe(
      '`message` shows a toast. `post_to_callback_url` posts the params to `callback_url`.',
    ),
    params: z
      .looseObject({
        title: z.string().max(500).optional().describe('{{fact}} is filled in.'),
        text: z.string().max(2_000).optional().describe('{{fact}} is filled in.'),
        style: z
          .string()
          .optional()
          .describe('`info`, `warning` or `error`. Anything else counts as `warning`.'),
        coalescence: secondsSchema
          .optional()
          .describe(
            'Repeat after this many seconds while the conditions hold. Left out, it fires once each time they become true.',
          ),
        coalescence_group: z
          .string()
          .max(200)
          .optional()
          .describe('Alerts with the same group, once {{fact}} is filled in, share one allowance.'),
        callback_url: httpUrlSchema.optional().describe('Where `post_to_callback_url` posts.'),
        // Stored rules may hold anything under these three, so `noticeProblems` checks them, on saving alone.
        notify_emails: z
          .unknown()
          .optional()
          .describe('A list of addresses to e-mail when an incident begins.'),
        escalate_emails: z
          .unknown()
          .optional()
          .describe('A list of addresses to e-mail when nobody has acknowledged an incident in time.'),
        escalate_after: z.unknown().optional().describe('That time, in seconds. Left out, 300.'),
      })
      .optional(),
  })
  .refine(({ type, params }) => type === 'message' || params?.callback_url, {
    path: ['params', 'callback_url'],
    error: 'Add the "callback_url" to post to',
  });

const ruleSchema = z
  .looseObject({
    name: z.string().max(200).optional().describe('Shown in the history.'),
    disabled: z.boolean().optional().describe('True keeps the rule but does not run it.'),
    conditions: conditionSchema.describe('Starts with "all" or "any".'),
    event: eventSchema.optional().describe('What happens. Left out, a plain message.'),
  })
  .refine(({ conditions }) => childrenOf(conditions), {
    path: ['conditions'],
    error: 'Put the conditions inside "all" or "any"',
  })
  .refine(({ conditions }) => depthOf(conditions) <= LIMITS.nestingDepth, {
    path: ['conditions'],
    error: `Nesting can go at most ${LIMITS.nestingDepth} levels deep`,
  });
export type AlertRule = z.output<typeof ruleSchema>;

export const alertRulesSchema = z.object({ rules: z.array(ruleSchema).max(500, 'Use at most 500 rules') });

export const alertRulesVersionSchema = alertRulesSchema.extend({
  version: z.int().describe('0 before the first save.'),
  savedAt: z.string().nullable(),
  savedBy: z.string().nullable(),
});
export type AlertRulesVersion = z.output<typeof alertRulesVersionSchema>;
