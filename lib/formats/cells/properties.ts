import type { PropertyValue } from '../../model/device';
import type { DecimalMark } from './numbers';

export type PropertyType = 'text' | 'number' | 'boolean' | 'date';

const EXACT_DIGITS = 15;
const DAY = /^(\d{4}-\d\d-\d\d)(T00:00:00(\.000)?)?$/;
const INSTANT = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d{3})?Z$/;

/** Headings of digits that name something rather than count it. */
const CODE =
  /zip|postal|phone|(code|plz|store ?(num|no|nr))\b|\b(id|no|nr|number|num|ref|tel|fax|mobile|sku|ean|gln|cep|fips)$|#/;

function isCode(heading: string): boolean {
  return CODE.test(
    heading
      .replace(/(?<=[a-z])(?=[A-Z])|[_.-]/g, ' ')
      .trim()
      .toLowerCase(),
  );
}

/** Only where nothing is lost: `0042`, `+4420…`, `1e5` and a 20-digit number are not numbers. */
function asNumber(text: string, mark: DecimalMark): number | undefined {
  const plain = mark === ',' ? text.replace('.', ' ').replace(',', '.') : text;
  if (!/^-?(0|[1-9]\d*)(\.\d+)?$/.test(plain) || /^-[0.]+$/.test(plain)) return undefined;
  const isExact = String(Number(plain)) === plain || plain.replace(/\D/g, '').length <= EXACT_DIGITS;
  return isExact && Math.abs(Number(plain)) < 10 ** EXACT_DIGITS ? Number(plain) : undefined;
}

/** Only ISO 8601, since 7/1/62 is two different days. */
function asDate(text: string): PropertyValue | undefined {
  const day = DAY.exec(text)?.[1];
  const date = new Date(day ?? (INSTANT.test(text) ? text : NaN));
  if (Number.isNaN(date.getTime())) return undefined;
  return date.toISOString().startsWith(text.slice(0, 10)) ? { date: date.toISOString() } : undefined;
}

const READERS: Record<PropertyType, (text: string, mark: DecimalMark) => PropertyValue | undefined> = {
  number: asNumber,
  boolean: (text) => (/^(true|false)$/i.test(text) ? text.length === 4 : undefined),
  date: asDate,
  text: (text) => text,
};

/** The one type that all of a column's filled cells have, so that postcodes are not numbers in some rows only. */
export function guessPropertyType(heading: string, texts: string[], mark: DecimalMark = '.'): PropertyType {
  const types: PropertyType[] = isCode(heading) ? ['date'] : ['number', 'boolean', 'date'];
  return types.find((type) => texts.every((text) => READERS[type](text, mark) !== undefined)) ?? 'text';
}

/** What does not read as that type stays text. */
export function readProperty(text: string, type: PropertyType, mark: DecimalMark = '.'): PropertyValue {
  // An export writes very large and very small numbers with an exponent.
  if (type === 'number' && Number.isFinite(Number(text)) && String(Number(text)) === text)
    return Number(text);
  return READERS[type](text, mark) ?? text;
}

export function propertyType(value: PropertyValue): PropertyType {
  if (typeof value === 'object') return 'date';
  return typeof value === 'string' ? 'text' : typeof value === 'number' ? 'number' : 'boolean';
}

/** As a cell holds it. */
export function propertyCell(value: PropertyValue): string | number | boolean {
  return typeof value === 'object' ? value.date.replace('T00:00:00.000Z', '') : value;
}
