import { ID_PATTERN } from '@/lib/model/common';
import { ODD_NUMBERS, ODD_TEXTS, pick } from '../../support/mangle';
import { point } from '../../support/places';

const HOUR_MS = 3_600_000;

/** Text that a schema only calls a string, but that must look like something to get past its checks. */
function textsFor(name: string, { id, url, random }) {
  const time = new Date(
    Date.now() + (/^to$|ends/.test(name) ? 0 : -1) * random() * 48 * HOUR_MS,
  ).toISOString();
  const known: [RegExp, string[]][] = [
    [/url$/i, [url]],
    [/^regionId$|cursor/, [id]],
    [/^timeZone$/, ['Europe/London', 'Asia/Kathmandu', 'Pacific/Apia', '+05:30']],
    [/^(from|to|at|timestamp)$|At$|Time$/, [time]],
    [/^deviceIds?$/, ['visitor', 'other']],
    [/^tags$/, ['a and not "b"', 'member']],
    [/uuid/i, ['6c616e74-6572-4e00-8000-69736c616e64']],
    [/^mac$/, ['AA:BB:CC:DD:EE:02']],
    [/^colou?r$/, ['#336699']],
    [/^email$/, [`${Math.floor(random() * 1e6)}@example.com`]],
    [/^packageName$/, ['com.example.app']],
    [/template/i, ['{"text":"{{summary}}"}']],
  ];
  return known.find(([pattern]) => pattern.test(name))?.[1];
}

function plausibleNumber(schema, name: string, random) {
  const least = schema.minimum ?? (schema.exclusiveMinimum ?? 0) + 1;
  const isInRange = (number) =>
    number >= (schema.minimum ?? -Infinity) && number <= (schema.maximum ?? Infinity);
  const place = point()[['lon', 'lat'].indexOf(name)];
  const edges = [least, schema.maximum ?? least, ...ODD_NUMBERS].filter(isInRange);
  const number = random() < 0.25 ? pick(random, edges) : (place ?? Math.min(least + 9, schema.maximum ?? 60));
  return schema.type === 'integer' ? Math.round(number) : number;
}

/** A random value that the JSON schema allows, with a taste for edges. `given` has `random`, `id`, `url` and `schemas`. */
export function plausible(schema, given, name = '', depth = 0) {
  const { random } = given;
  const inner = (part, field = name) => plausible(part, given, field, depth + 1);
  if (!schema || typeof schema !== 'object' || depth > 14) return null;
  if (schema.$ref) return inner(given.schemas[schema.$ref.split('/').at(-1)]);
  if ('const' in schema) return schema.const;
  if (schema.enum) return pick(random, schema.enum);
  if (schema.anyOf ?? schema.oneOf) return inner(pick(random, schema.anyOf ?? schema.oneOf));
  if (schema.prefixItems?.length === 2 && random() < 0.9) return point(random() * 300, random() * 300);
  if (schema.prefixItems) return schema.prefixItems.map((item) => inner(item));
  switch (schema.type) {
    case 'array':
      return Array.from({ length: (schema.minItems ?? 0) + Math.round(random() * 1.6) }, () =>
        inner(schema.items),
      );
    case 'object': {
      const fields = Object.entries(
        schema.properties ?? { [pick(random, ODD_TEXTS)]: schema.additionalProperties },
      );
      const share = Math.min(0.6, 4 / fields.length);
      const chosen = fields.filter(([field]) => schema.required?.includes(field) || random() < share);
      return Object.fromEntries(chosen.map(([field, part]) => [field, inner(part, field)]));
    }
    case 'number':
    case 'integer':
      return plausibleNumber(schema, name, random);
    case 'boolean':
      return random() < 0.5;
    case 'null':
      return null;
  }
  if (schema.pattern === ID_PATTERN.source) return given.id;
  if (schema.pattern && new RegExp(schema.pattern).test('21:00'))
    return pick(random, ['00:00', '09:30', '21:00']);
  return pick(random, textsFor(name, given) ?? (random() < 0.2 ? ODD_TEXTS : ['Sample', 'true']));
}
