import { zodResolver } from '@hookform/resolvers/zod';
import type { FieldValues, Resolver } from 'react-hook-form';
import * as z from 'zod';
import { LOCALE } from './locale';

/** What users put in these is theirs, blanks included. */
const VERBATIM = new Set(['payload', 'data', 'value']);

/** A form holds null or "" for an empty box, where the API wants the field left out. */
export function withoutBlanks(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withoutBlanks);
  if (typeof value !== 'object' || value === null) return value;
  const filled = Object.entries(value).filter(
    ([key, item]) => item != null && (item !== '' || key === 'value'),
  );
  return Object.fromEntries(
    filled.map(([key, item]) => [key, VERBATIM.has(key) ? item : withoutBlanks(item)]),
  );
}

function plainMessage(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.input === undefined || Number.isNaN(issue.input)) return 'Fill this in';
  if (issue.code === 'invalid_type' && issue.expected === 'record')
    return 'Enter a JSON object, such as {"offer": 10}';
  if (issue.code !== 'too_small' && issue.code !== 'too_big') return undefined;
  const unit = issue.origin === 'string' ? ' characters' : '';
  if (issue.code === 'too_big') return `Use at most ${issue.maximum.toLocaleString(LOCALE)}${unit}`;
  return `Use ${issue.inclusive === false ? 'more than' : 'at least'} ${issue.minimum.toLocaleString(LOCALE)}${unit}`;
}

/** Checks a form against an API schema. `toBody` must keep the paths, so that each error finds its field. */
export function resolverFor<Values extends FieldValues, Output>(
  schema: z.ZodType<Output>,
  toBody: (values: Values) => unknown,
): Resolver<Values, unknown, Output> {
  const whole = z.preprocess(toBody, schema) as z.ZodType<Output, Values>;
  return zodResolver<Values, unknown, Output>(whole, { error: plainMessage as never });
}
