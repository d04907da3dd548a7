import type { FieldValues, Path, UseFormReturn } from 'react-hook-form';
import { ApiError } from './api';

/** No answer from Hereabouts itself: the network failed, or a proxy in front of it gave up. */
export function isUnreachable(error: unknown): boolean {
  return error instanceof ApiError && [0, 502, 504].includes(error.status);
}

export function errorMessage(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

function valueAt(values: unknown, path: string): unknown {
  return path.split('.').reduce((value, key) => (value as Record<string, unknown> | null)?.[key], values);
}

/** Puts each of a problem's errors by its field, and anything else in `errors.root`, which `FormError` shows. */
export function showProblem<Values extends FieldValues, Output>(
  form: UseFormReturn<Values, unknown, Output>,
  error: unknown,
): void {
  const errors = error instanceof ApiError ? (error.problem.errors ?? []) : [];
  const placed = errors.filter(({ field }) => valueAt(form.getValues(), field) !== undefined);
  for (const [index, { field, message }] of placed.entries()) {
    form.setError(field as Path<Values>, { type: 'server', message }, { shouldFocus: index === 0 });
  }
  if (placed.length === 0 || placed.length < errors.length) {
    form.setError('root', { type: 'server', message: errorMessage(error) });
  }
}
