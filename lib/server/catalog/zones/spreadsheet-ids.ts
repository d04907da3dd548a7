// A spreadsheet that takes an id for a number turns `0042` into `42`, and a script may turn that into `42.0`.

import { type SQL, sql } from 'drizzle-orm';
import { zones } from '../../schema/zones';

const NUMERIC = `^(?:'|=")?0*(\\d+?)(?:[.,]0+)?"?$`;
const NUMERIC_PATTERN = new RegExp(NUMERIC);

/** The digits that all spellings of a numeric id share. Undefined for any other id. */
export function digitsOf(id: string): string | undefined {
  return NUMERIC_PATTERN.exec(id)?.[1];
}

export function hasDigitsAmong(digits: string[]): SQL {
  if (digits.length === 0) return sql`false`;
  const stored = sql`ltrim(substring(${zones.externalId} from '\\d+'), '0')`;
  return sql`${stored} = any(${sql.param(digits.map((text) => text.replace(/^0/, '')))}::text[])`;
}

/** Whether `given` is what a spreadsheet leaves of `stored`, rather than a fuller spelling of it. */
export function isWornForm(given: string, stored: string): boolean {
  const digits = digitsOf(given);
  return (
    digits !== undefined && digits === digitsOf(stored) && (/\D/.test(given) || given.length < stored.length)
  );
}
