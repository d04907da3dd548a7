import type { JsonSchema } from '@/lib/model/openapi';

export function optionsIn(schema: JsonSchema): JsonSchema[] | undefined {
  return schema.anyOf ?? schema.oneOf;
}

export function itemsIn({ items }: JsonSchema): JsonSchema | undefined {
  return typeof items === 'object' ? items : undefined;
}

/** The type as TypeScript would write it, with every object left as `object`. */
export function typeOf(schema: JsonSchema): string {
  if ('const' in schema) return JSON.stringify(schema.const);
  if (schema.enum) return schema.enum.map((value) => JSON.stringify(value)).join(' | ');
  const options = optionsIn(schema);
  if (options) return [...new Set(options.map(typeOf))].join(' | ');
  if (schema.prefixItems) return `[${schema.prefixItems.map(typeOf).join(', ')}]`;
  const items = itemsIn(schema);
  if (items) return typeOf(items).includes('|') ? `(${typeOf(items)})[]` : `${typeOf(items)}[]`;
  return schema.$ref ? 'object' : [schema.type ?? 'any'].flat().join(' | ');
}

const BOUNDS = {
  minimum: 'At least #.',
  exclusiveMinimum: 'More than #.',
  maximum: 'At most #.',
  maxLength: 'At most # characters.',
  maxItems: 'At most # items.',
  default: 'Default: #.',
};

export function notesOn(schema: JsonSchema): string {
  const whole = { ...optionsIn(schema)?.[0], ...schema };
  const bounds = Object.entries(BOUNDS).flatMap(([keyword, sentence]) =>
    keyword in whole ? sentence.replace('#', () => JSON.stringify(whole[keyword])) : [],
  );
  return [whole.description, ...bounds].filter(Boolean).join(' ');
}

/** The objects that a value can be, or be a list of. References stay shut until opened, as they may be cycles. */
export function objectsIn(schema: JsonSchema, named: Record<string, JsonSchema>): JsonSchema[] {
  const found = schema.$ref ? (named[schema.$ref.split('/').at(-1) ?? ''] ?? {}) : schema;
  if (found.properties) return [found];
  const parts = optionsIn(found) ?? [itemsIn(found) ?? []].flat();
  return parts.flatMap((part) =>
    found !== schema && part.$ref === schema.$ref ? [] : objectsIn(part, named),
  );
}
