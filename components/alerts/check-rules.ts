import { FACTS, type FactName, isFact } from '@/lib/model/alert-facts';
import {
  type AlertRule,
  type Comparison,
  type Path,
  alertRulesSchema,
  comparisonsIn,
  factIn,
} from '@/lib/model/alert-rules';
import type { LiveZone } from '@/lib/model/live';
import { placeholdersIn } from '@/lib/model/template';
import { type JsonProblem, type ParsedJson, parseJsonText } from '../ui/json-editor/problems';

type Warning = [Path, string];
type Zones = readonly Pick<LiveZone, 'id' | 'name' | 'capacity'>[];

function valueWarning({ fact, operator, value }: Comparison, zones: Zones | undefined): string | undefined {
  if (factIn(value) || operator.includes(':')) return undefined;
  const { type } = FACTS[fact];
  if ((type === 'list') !== /ontain/.test(operator))
    return type === 'list'
      ? `${fact} is a list, so use "contains" or "doesNotContain"`
      : `"${operator}" works only on tags, so this never holds`;
  const values = [value].flat();
  const isStrict = ['equal', 'notEqual', 'in', 'notIn'].includes(operator);
  if (isStrict && values.some((item) => typeof item !== (type === 'number' ? 'number' : 'string')))
    return type === 'number'
      ? `${fact} is a number, so leave the quotes out`
      : `${fact} is text, so put the value in quotes`;
  if (!zones) return undefined;
  if ((fact === 'occupancy_percent' || fact === 'zone_capacity') && !zones.some(({ capacity }) => capacity))
    return 'No zone has a capacity yet, so this never holds';
  if (!isStrict || (fact !== 'zone_name' && fact !== 'zone_id')) return undefined;
  const key = fact === 'zone_id' ? 'id' : 'name';
  const missing = values.find((item) => !zones.some((zone) => zone[key] === item));
  if (missing === undefined) return undefined;
  const near = zones.find(({ name }) => name.toLowerCase() === String(missing).trim().toLowerCase());
  return `No enabled zone has the ${key} “${String(missing)}”${near ? `. Did you mean “${near.name}”?` : ''}`;
}

function paramWarnings(rule: AlertRule, index: number, rules: AlertRule[]): Warning[] {
  const params = rule.event?.params ?? {};
  const isPerDevice = comparisonsIn(rule.conditions).some(([{ fact }]) => FACTS[fact].of === 'device');
  const warnings = (['title', 'text', 'coalescence_group'] as const).flatMap((key) =>
    placeholdersIn(params[key] ?? '').flatMap((name): Warning[] => {
      if (!isFact(name)) return [[[key], `{{${name}}} is not a fact, so it will stay as typed`]];
      const isEmpty = FACTS[name as FactName].of === 'device' && !isPerDevice;
      return isEmpty ? [[[key], `{{${name}}} will be empty, because no condition is about a device`]] : [];
    }),
  );
  const group = params.coalescence_group;
  if (!group) return warnings;
  if (!params.coalescence)
    return [...warnings, [['coalescence_group'], 'A group does nothing without "coalescence"']];
  const other = rules.findIndex(
    ({ event, disabled }, at) =>
      at !== index && !disabled && event?.params?.coalescence && event.params.coalescence_group === group,
  );
  if (other >= 0)
    warnings.push([
      ['coalescence_group'],
      `Rule ${other + 1} has the same group, so an alert from either holds back the other`,
    ]);
  return warnings;
}

export interface CheckedRules {
  /** Null unless the document can be saved. */
  rules: AlertRule[] | null;
  problems: JsonProblem[];
  problemAt: ParsedJson['problemAt'];
}

/** Errors are exactly what the server would refuse. Warnings are about what is allowed but unlikely to be meant. */
export function checkRules(text: string, zones: Zones | undefined): CheckedRules {
  const { value, syntaxErrors, problemAt } = parseJsonText(text);
  if (syntaxErrors.length > 0) return { rules: null, problems: syntaxErrors, problemAt };
  const { data, error } = alertRulesSchema.safeParse(value);
  if (!data) {
    const problems = error.issues.map(({ path, message }) =>
      problemAt(
        path,
        message.endsWith('received undefined') ? `Add "${String(path.at(-1))}"` : message,
        'error',
      ),
    );
    return { rules: null, problems, problemAt };
  }
  const problems = data.rules.flatMap((rule, index, rules) => {
    const inConditions = comparisonsIn(rule.conditions, ['conditions']).flatMap(
      ([comparison, path]): Warning[] => {
        const message = valueWarning(comparison, zones);
        return message ? [[[...path, 'value'], message]] : [];
      },
    );
    const inParams = paramWarnings(rule, index, rules).map(([path, message]): Warning => [
      ['event', 'params', ...path],
      message,
    ]);
    return [...inConditions, ...inParams].map(([path, message]) =>
      problemAt(['rules', index, ...path], message, 'warning'),
    );
  });
  return { rules: data.rules, problems, problemAt };
}

/** Indented, with each comparison on one line. */
export function rulesText(rules: unknown[]): string {
  const text = JSON.stringify({ rules }, null, 2);
  return `${text.replace(/\{\n\s+"fact": .*\n\s+"operator": .*\n\s+"value": .*[^[{]\n\s+\}/g, (one) => one.replace(/\n\s+/g, ' '))}\n`;
}
