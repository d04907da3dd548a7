import { type AlertRule, alertRulesSchema, comparisonsIn } from '@/lib/model/alert-rules';
import { type JsonProblem, type ParsedJson, parseJsonText } from '../ui/json-editor/problems';
import { contradictions } from './warnings/contradictions';
import { documentKeyWarnings, ruleKeyWarnings } from './warnings/keys';
import { paramWarnings } from './warnings/params';
import { valueWarning } from './warnings/values';
import { type Surroundings, type Warning, under } from './warnings/warning';

function ruleWarnings(rule: AlertRule, index: number, rules: AlertRule[], around: Surroundings): Warning[] {
  const inValues = comparisonsIn(rule.conditions).flatMap(([comparison, path]): Warning[] => {
    const message = valueWarning(comparison, around);
    return message ? [[[...path, 'value'], message]] : [];
  });
  return [
    ...ruleKeyWarnings(rule),
    ...under(['conditions'], [...inValues, ...contradictions(rule.conditions, around.zones)]),
    ...under(['event', 'params'], paramWarnings(rule, index, rules, around)),
  ];
}

export interface CheckedRules {
  /** Null unless the document can be saved. */
  rules: AlertRule[] | null;
  problems: JsonProblem[];
  problemAt: ParsedJson['problemAt'];
}

/** Errors are what the server would always refuse. Warnings are about what is unlikely to be meant. */
export function checkRules(text: string, around: Surroundings): CheckedRules {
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
  const warnings = [
    ...documentKeyWarnings(value as object),
    ...data.rules.flatMap((rule, index, rules) =>
      under(['rules', index], ruleWarnings(rule, index, rules, around)),
    ),
  ];
  const problems = warnings.map(([path, message]) => problemAt(path, message, 'warning'));
  return { rules: data.rules, problems: problems.sort((a, b) => a.offset - b.offset), problemAt };
}
