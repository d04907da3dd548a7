import * as z from 'zod';
import { type AlertRule, type Comparison, alertStyleSchema } from '@/lib/model/alert-rules';
import { secondsSchema } from '@/lib/model/common';
import { escalationSchema, recipientsOf, recipientsSchema } from '@/lib/model/staff-notices';
import { KIND_NAMES, type KindName, stayGroup } from '../starters';

export const ruleValuesSchema = z.object({
  name: z.string().max(200),
  isOn: z.boolean(),
  /** Null when the conditions have no shape that the form knows. It then leaves them alone. */
  kind: z.enum(KIND_NAMES).nullable(),
  operator: z.enum(['greaterThan', 'greaterThanInclusive']),
  limit: z.number('Fill this in').min(0),
  /** Ids, or names in a rule that was written with names. None means every zone. */
  zones: z.array(z.string()),
  text: z.string().max(2_000),
  style: alertStyleSchema,
  coalescence: secondsSchema.nullable(),
  first: recipientsSchema,
  second: recipientsSchema,
  secondAfterSeconds: escalationSchema,
});
export type RuleValues = z.output<typeof ruleValuesSchema>;

export const ZONELESS: KindName = 'seconds_since_any_report';

function isLimit({ fact, operator, value }: Partial<Comparison>): boolean {
  const isKnown = KIND_NAMES.some((name) => name === fact);
  return isKnown && /^greaterThan/.test(operator ?? '') && typeof value === 'number' && value >= 0;
}

function isChoice({ fact, operator, value }: Partial<Comparison>): boolean {
  const values = Array.isArray(value) ? operator === 'in' && value : operator === 'equal' && [value];
  const isNamed = values && values.length > 0 && values.every((item) => typeof item === 'string');
  return isNamed && (fact === 'zone_id' || fact === 'zone_name');
}

/** One limit, and perhaps a choice of zones, with nothing else. */
export function shapeOf({ conditions }: AlertRule): { limit: Comparison; choice?: Comparison } | undefined {
  const list = (conditions.all ?? (conditions.any?.length === 1 ? conditions.any : [])) as Comparison[];
  const [limit, choice] = [list.find(isLimit), list.find(isChoice)];
  if (!limit || list.length !== (choice ? 2 : 1) || (choice && limit.fact === ZONELESS)) return undefined;
  return { limit, choice };
}

export function valuesOf(rule: AlertRule): RuleValues {
  const { limit, choice } = shapeOf(rule) ?? {};
  const params = rule.event?.params ?? {};
  return {
    name: rule.name ?? params.title ?? '',
    isOn: !rule.disabled,
    kind: (limit?.fact as KindName | undefined) ?? null,
    operator: limit?.operator === 'greaterThanInclusive' ? 'greaterThanInclusive' : 'greaterThan',
    limit: Number(limit?.value ?? 0),
    zones: [...new Set([choice?.value ?? []].flat() as string[])],
    text: params.text ?? '',
    style: alertStyleSchema.safeParse(params.style).data ?? 'warning',
    coalescence: params.coalescence || null,
    ...recipientsOf(rule),
  };
}

type Changed = (...names: (keyof RuleValues)[]) => boolean;

function writeConditions(rule: AlertRule, values: RuleValues, changed: Changed): void {
  const shape = shapeOf(rule);
  if (!shape || !values.kind) return;
  const { limit, choice } = shape;
  Object.assign(limit, { fact: values.kind, operator: values.operator, value: values.limit });
  const zones = values.kind === ZONELESS ? [] : values.zones;
  if (zones.length > 0 && !changed('zones')) return;
  const { all, any, ...others } = rule.conditions;
  const chosen = zones.length > 1 ? { operator: 'in', value: zones } : { operator: 'equal', value: zones[0] };
  if (choice && zones.length > 0) Object.assign(choice, chosen);
  else if (choice) rule.conditions = { ...others, all: [limit] };
  else if (zones.length > 0) rule.conditions = { ...others, all: [{ fact: 'zone_id', ...chosen }, limit] };
}

function changedParams(rule: AlertRule, values: RuleValues, changed: Changed, others: AlertRule[]): object {
  const { title, coalescence_group: group } = rule.event?.params ?? {};
  const { name, text, style, coalescence, first, second, secondAfterSeconds } = values;
  const isGrouped = values.kind === 'time_in_zone' && coalescence;
  const isOwnGroup = group === undefined || /^stay\d*_\{\{zone_id\}\}$/.test(group);
  const escalates = second.length > 0;
  return {
    // A title that was written apart from the name stays.
    ...(changed('name') && title === valuesOf(rule).name && { title: name || undefined }),
    ...(changed('text') && { text: text || undefined }),
    ...(changed('style') && { style }),
    ...(changed('coalescence') && { coalescence: coalescence || undefined }),
    ...(changed('kind', 'coalescence') &&
      values.kind &&
      isOwnGroup && { coalescence_group: isGrouped ? (group ?? stayGroup(others)) : undefined }),
    ...(changed('first') && { notify_emails: first.length > 0 ? first : undefined }),
    ...(changed('second') && { escalate_emails: escalates ? second : undefined }),
    ...(changed('second', 'secondAfterSeconds') && {
      escalate_after: escalates ? secondAfterSeconds : undefined,
    }),
  };
}

/** A copy of the rule in which only what was changed in the form is written. What is undefined is to be left out. */
export function withValues(original: AlertRule, values: RuleValues, others: AlertRule[]): AlertRule {
  const [rule, before] = [structuredClone(original), valuesOf(original)];
  const changed: Changed = (...names) =>
    names.some((name) => JSON.stringify(before[name]) !== JSON.stringify(values[name]));
  writeConditions(rule, values, changed);
  if (changed('name')) rule.name = values.name || undefined;
  if (changed('isOn')) rule.disabled = values.isOn ? undefined : true;
  const params = changedParams(original, values, changed, others);
  if (Object.keys(params).length > 0)
    rule.event = { type: 'message', ...rule.event, params: { ...rule.event?.params, ...params } };
  return rule;
}
