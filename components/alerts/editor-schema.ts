import * as z from 'zod';
import { FACTS, FACT_NAMES, OPERATORS } from '@/lib/model/alert-facts';
import { alertRulesSchema } from '@/lib/model/alert-rules';
import { KIND_NAMES, jsonStarters, readyRule } from './starters';
import type { Surroundings } from './warnings/warning';

/** The schema that the server checks, with what Monaco needs to complete facts, operators, zones and whole rules. */
export function editorSchema(zones: Surroundings['zones'] = []): object {
  const suggest = (fact: string, value: object): object => ({
    if: { properties: { fact: { const: fact } }, required: ['fact'] },
    then: { properties: { value: { ...value, items: value } } },
  });
  return z.toJSONSchema(alertRulesSchema, {
    target: 'draft-7',
    io: 'input',
    override({ jsonSchema }) {
      const { fact, operator, conditions, style, ...others } = (jsonSchema.properties ?? {}) as Record<
        string,
        object | undefined
      >;
      if (style) Object.assign(style, { enum: ['info', 'warning', 'error'] });
      for (const list of [others.notify_emails, others.escalate_emails])
        if (list) Object.assign(list, { type: 'array', items: { type: 'string' } });
      if (conditions) {
        const starters = [...KIND_NAMES.map((name) => readyRule(name)), ...jsonStarters(zones[0]?.name)];
        const defaultSnippets = starters.map((body) => ({ label: body.name, body }));
        Object.assign(jsonSchema, { defaultSnippets });
      }
      if (!fact || !operator) return;
      Object.assign(fact, { markdownEnumDescriptions: FACT_NAMES.map((name) => FACTS[name].help) });
      Object.assign(operator, { enum: Object.keys(OPERATORS), enumDescriptions: Object.values(OPERATORS) });
      Object.assign(jsonSchema, {
        defaultSnippets: [{ label: 'Comparison', body: { fact: '$1', operator: '$2', value: '^$3' } }],
        allOf: [
          suggest('zone_name', { enum: [...new Set(zones.map(({ name }) => name))] }),
          suggest('zone_id', {
            enum: zones.map(({ id }) => id),
            enumDescriptions: zones.map(({ name }) => name),
          }),
        ],
      });
    },
  });
}
