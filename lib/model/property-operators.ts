// Apart from the schemas, which the SDK must not bundle.

export const COMPARISONS = [
  'equal',
  'not_equal',
  'less',
  'at_most',
  'greater',
  'at_least',
  'contains',
] as const;
export const PRESENCE_TESTS = ['is_set', 'is_not_set'] as const;

/** Whether the operator asks only if the device has the property, and so needs no value. */
export function asksIfSet(operator: string): operator is (typeof PRESENCE_TESTS)[number] {
  return (PRESENCE_TESTS as readonly string[]).includes(operator);
}
