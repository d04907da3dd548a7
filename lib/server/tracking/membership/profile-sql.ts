import type { PropertyTest } from '../../../model/audience';
import { asksIfSet } from '../../../model/property-operators';
import { type TagExpression, parseTagExpression } from '../../../model/tag-expression';
import type { Parameters } from '../../platform/db/parameters';

// Conditions on a row of `devices`. They mirror lib/engine/campaigns/device-tests.ts.

type Add = Parameters['add'];

function expressionSql(expression: TagExpression, add: Add): string {
  if (expression.op === 'tag') return `${add(expression.tag, 'text')} = any(tags)`;
  if (expression.op === 'not') return `not (${expressionSql(expression.operand, add)})`;
  return `(${expression.operands.map((operand) => expressionSql(operand, add)).join(` ${expression.op} `) || 'true'})`;
}

export function tagsSql(text: string, add: Add): string {
  const parsed = parseTagExpression(text);
  return parsed.ok ? expressionSql(parsed.expression, add) : 'false';
}

/** `lower()` depends on the database's locale, so only the letters sought are folded, by name. */
function containsSql(held: string, text: string, add: Add): string {
  const sought = text.toLowerCase();
  const letters = [...new Set(sought)].filter((letter) => [...letter.toUpperCase()].length === 1);
  const folded = `translate(${held}, ${add(letters.join('').toUpperCase(), 'text')}, ${add(letters.join(''), 'text')})`;
  return `strpos(${folded}, ${add(sought, 'text')}) > 0`;
}

const OPERATORS = { equal: '=', not_equal: '<>', less: '<', at_most: '<=', greater: '>', at_least: '>=' };

export function propertySql({ property, operator, value }: PropertyTest, add: Add): string {
  if (operator === 'contains' && typeof value !== 'string') return 'false';
  const json = `(properties -> ${add(property, 'text')})`;
  if (asksIfSet(operator)) return `coalesce(${json}, '""') ${operator === 'is_set' ? '<>' : '='} '""'`;
  const type = typeof value === 'number' ? 'float8' : typeof value === 'boolean' ? 'boolean' : 'text';
  const text = typeof value === 'object' ? `${json} ->> 'date'` : `${json} #>> '{}'`;
  const held = `(${text})::${type}${type === 'text' ? ' collate "C"' : ''}`;
  const test =
    operator === 'contains'
      ? containsSql(held, String(value), add)
      : `${held} ${OPERATORS[operator]} ${add(typeof value === 'object' ? value.date : value, type)}`;
  // JavaScript and PostgreSQL happen to give these four types the same names.
  return `case when jsonb_typeof(${json}) = '${typeof value}' then ${test} else false end`;
}
