import type { HistoryTest, PropertyTest } from '../../model/audience';
import type { DeviceProfile, PropertyValue } from '../../model/device';
import { asksIfSet } from '../../model/property-operators';
import { type TagExpression, parseTagExpression } from '../../model/tag-expression';
import { SECOND_MS } from '../../model/time';
import type { Device } from '../state';

function evaluate(expression: TagExpression, tags: string[]): boolean {
  switch (expression.op) {
    case 'tag':
      return tags.includes(expression.tag);
    case 'not':
      return !evaluate(expression.operand, tags);
    case 'and':
      return expression.operands.every((operand) => evaluate(operand, tags));
    case 'or':
      return expression.operands.some((operand) => evaluate(operand, tags));
  }
}

const parsedByOwner = new WeakMap<object, TagExpression | null>();

/** Takes the audience or filter that holds the expression, so that each is parsed once. */
export function matchesTags(owner: { tags?: string }, tags: string[]): boolean {
  if (!owner.tags) return true;
  let expression = parsedByOwner.get(owner);
  if (expression === undefined) {
    const parsed = parseTagExpression(owner.tags);
    expression = parsed.ok ? parsed.expression : null;
    parsedByOwner.set(owner, expression);
  }
  return expression !== null && evaluate(expression, tags);
}

export function propertyOf({ properties }: DeviceProfile, name: string): PropertyValue | undefined {
  return Object.hasOwn(properties, name) ? properties[name] : undefined;
}

/** A missing property passes no comparison, and nor does one of another type than the value it is compared with. */
export function matchesProperty(
  { property, operator, value }: PropertyTest,
  profile: DeviceProfile,
): boolean {
  const held = propertyOf(profile, property);
  if (asksIfSet(operator)) return (held !== undefined && held !== '') === (operator === 'is_set');
  if (held === undefined || typeof held !== typeof value) return false;
  // Dates are held as ISO 8601 in UTC, which sorts as text.
  const [a, b] = [
    typeof held === 'object' ? held.date : held,
    typeof value === 'object' ? value.date : value,
  ];
  switch (operator) {
    case 'equal':
      return a === b;
    case 'not_equal':
      return a !== b;
    case 'less':
      return a < b;
    case 'at_most':
      return a <= b;
    case 'greater':
      return a > b;
    case 'at_least':
      return a >= b;
    case 'contains':
      return typeof held === 'string' && held.toLowerCase().includes(String(b).toLowerCase());
  }
}

export function countFirings(test: HistoryTest, device: Device, time: number): number {
  const after = time - (test.withinSeconds ?? Infinity) * SECOND_MS;
  return device.memory.history?.fired[test.campaignId]?.filter((at) => at > after).length ?? 0;
}

export function matchesHistory(test: HistoryTest, device: Device, time: number): boolean {
  const times = countFirings(test, device, time);
  return test.operator === 'at_least' ? times >= test.times : times <= test.times;
}
