import { FACTS, type FactName } from '@/lib/model/alert-facts';
import { type Comparison, type Condition, childrenOf, factIn } from '@/lib/model/alert-rules';
import { isNumeric } from './values';
import { type Surroundings, type Warning, under } from './warning';

const FRACTIONAL: FactName[] = ['occupancy_percent', 'floor'];
const NEED_A_COUNT: FactName[] = ['zone_count', 'zone_people', 'occupancy_percent', 'time_in_zone'];

/** The comparisons that must all hold for the condition to. */
function required(condition: Condition): Comparison[] {
  if (condition.fact) return [condition as Comparison];
  return (condition.all ?? (condition.any?.length === 1 ? condition.any : [])).flatMap(required);
}

/** Whether it is one whose truth `passes` can tell. A value of the wrong kind has a warning of its own. */
function isPlain({ fact, operator, value }: Comparison): boolean {
  if (operator.includes(':') || factIn(value)) return false;
  const { type } = FACTS[fact];
  if ((type === 'list') !== /ontain/.test(operator)) return false;
  if (/Than/.test(operator)) return type === 'number' && isNumeric(value);
  const values = [value].flat();
  if (/^(in|notIn)$/.test(operator) !== Array.isArray(value) || values.length === 0) return false;
  return values.every((item) => typeof item === (type === 'number' ? 'number' : 'string'));
}

function passes(candidate: unknown, { operator, value }: Comparison): boolean {
  const difference = Number(candidate) - Number(value);
  if (operator.endsWith('Inclusive') && difference === 0) return true;
  if (/Than/.test(operator)) return operator.startsWith('less') ? difference < 0 : difference > 0;
  const isAmong = [candidate].flat().some((item) => [value].flat().includes(item));
  return isAmong !== /not/i.test(operator);
}

/** If any value of the fact passes them all, one of these does. */
function candidatesFor(fact: FactName, comparisons: Comparison[]): unknown[] {
  const values = comparisons.flatMap(({ value }) => value);
  if (FACTS[fact].type === 'list')
    return [comparisons.filter(({ operator }) => operator === 'contains').map(({ value }) => value)];
  if (FACTS[fact].type === 'text') return [...values, undefined];
  const around = (limit: number): number[] =>
    FRACTIONAL.includes(fact)
      ? [limit - 1e-6, limit, limit + 1e-6]
      : [Math.ceil(limit) - 1, Math.round(limit), Math.floor(limit) + 1];
  return [0, ...values.map(Number).flatMap(around)].filter((number) => number >= 0 || fact === 'floor');
}

function contradiction(all: Comparison[], zones: Surroundings['zones']): string | undefined {
  const plain = all.filter(isPlain);
  const on = (fact: FactName): Comparison[] => plain.filter((comparison) => comparison.fact === fact);
  const allows = (fact: FactName, value: unknown): boolean => on(fact).every((each) => passes(value, each));
  const possible = (fact: FactName): unknown[] =>
    candidatesFor(fact, on(fact)).filter((value) => allows(fact, value));
  const facts = [...new Set(plain.map(({ fact }) => fact))];
  const impossible = facts.find((fact) => possible(fact).length === 0);
  if (impossible) {
    if (on(impossible).length === 1) return `No value of ${impossible} passes this, so it never holds`;
    return `No value of ${impossible} passes all of these, so they never hold together. For one or the other, use "any"`;
  }
  const ofVisitor = facts.find((fact) => FACTS[fact].of === 'device' || fact === 'seconds_since_last_report');
  if (ofVisitor && possible('zone_count').every((count) => count === 0) && facts.includes('zone_count'))
    return `An empty zone has no ${ofVisitor}, so these never hold together`;
  const chosen = zones?.filter(({ id, name }) => allows('zone_id', id) && allows('zone_name', name)) ?? [];
  if (chosen.length === 0 || chosen.length === zones?.length) return undefined;
  const which = chosen.length === 1 ? `“${chosen[0]?.name}”` : 'Each of these zones';
  const counted = facts.find((fact) => NEED_A_COUNT.includes(fact));
  if (counted && !chosen.some(({ hasOccupancy }) => hasOccupancy))
    return `${which} is a Geoline, which has no ${counted}, so this never holds`;
  const lacksCapacity = facts.includes('occupancy_percent') && !chosen.some(({ capacity }) => capacity);
  // With no capacity anywhere, the comparison has a warning already.
  return lacksCapacity && zones?.some(({ capacity }) => capacity)
    ? `${which} has no capacity yet, so this never holds`
    : undefined;
}

/** Conditions that no zone or device could meet, and groups that any would. */
export function contradictions(condition: Condition, zones: Surroundings['zones']): Warning[] {
  const children = childrenOf(condition);
  const key = condition.not ? 'not' : condition.all ? 'all' : 'any';
  if (children?.length === 0) return [[[key], 'With no conditions, this holds for every zone']];
  const nested = (children ?? []).flatMap((child, index) =>
    under(condition.not ? [key] : [key, index], contradictions(child, zones)),
  );
  const message = nested.length === 0 && contradiction(required(condition), zones);
  return message ? [[[], message]] : nested;
}
