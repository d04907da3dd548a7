import type { HoursWindow } from '../../model/hours';
import { ZONE_COLUMNS } from '../../model/import';
import { WEEKDAYS } from '../../model/vocabulary';
import { type ZoneFields, zoneInputSchema } from '../../model/zone';
import { readFloor, spansFloors } from '../cells/levels';
import { type DecimalMark, isBlank, readNumber } from '../cells/numbers';
import { RowError, quoted } from '../file-error';
import { checked } from '../findings';

type Parser = (text: string, label: string, mark?: DecimalMark) => unknown;

function jsonList(text: string): unknown[] | null {
  try {
    return text.startsWith('[') ? (JSON.parse(text) as unknown[]) : null;
  } catch {
    return null;
  }
}

export function readList(text: string): string[] {
  const items = jsonList(text)?.map(String) ?? text.split(/[,;|]/);
  return items.map((item) => item.trim()).filter(Boolean);
}

/** Plain where that reads back the same, and JSON where an item holds a separator. */
export function writeList(items: string[]): string {
  return items.some((item) => /[,;|]|^\[/.test(item)) ? JSON.stringify(items) : items.join(', ');
}

const readFlag: Parser = (text, label) => {
  if (/^(true|yes|y|on|1|x|wahr|ja|vrai|oui|verdadero|s[ií])$/i.test(text)) return true;
  if (/^(false|no|n|off|0|falsch|nein|faux|non|falso)$/i.test(text)) return false;
  throw new RowError(`${label} ${quoted(text)} is neither true nor false`);
};

/** `fri` is one day, and `fri-sun` three. */
function readDays(span: string): string[] {
  const [first = -1, last = first] = span
    .split('-')
    .map((day) => WEEKDAYS.findIndex((known) => day.startsWith(known)));
  if (first < 0 || last < 0) return [span];
  return [...WEEKDAYS, ...WEEKDAYS].slice(first, (last < first ? last + 7 : last) + 1);
}

const readHours: Parser = (text, label) =>
  jsonList(text) ??
  text.split(';').map((window) => {
    const plain = window
      .trim()
      .slice(0, 200)
      .toLowerCase()
      .replace(/ ?[-–] ?/g, '-');
    const [, days, from = '', to = ''] = /^([a-z, -]+) (\d\d?:\d\d)-(\d\d?:\d\d)$/.exec(plain) ?? [];
    if (!days)
      throw new RowError(`${label} ${quoted(text)} are not in the form mon-fri 09:00-17:00; sat 10:00-14:00`);
    return {
      days: days.split(/[, ]+/).flatMap(readDays),
      from: from.padStart(5, '0'),
      to: to.padStart(5, '0'),
    };
  });

export function writeHours(hours: HoursWindow[]): string {
  return hours.map(({ days, from, to }) => `${days.join(',')} ${from}-${to}`).join('; ');
}

const readDirectionNames: Parser = (text, label) => {
  const [left_to_right, right_to_left, extra] = readList(text);
  if (right_to_left && !extra) return { left_to_right, right_to_left };
  throw new RowError(`${label} ${quoted(text)} are not two names, left to right first, such as in, out`);
};

const asText: Parser = (text) => text;

const PARSERS = {
  externalId: asText,
  tags: readList,
  areaType: asText,
  color: (text) => text.replace(/^#?([\da-f]{6})$/i, '#$1').replace(/^#(.)(.)(.)$/, '#$1$1$2$2$3$3'),
  capacity: readNumber,
  floor: (text, label, mark) => (spansFloors(text, mark) ? null : readFloor(text, label, mark)),
  peoplePerDevice: readNumber,
  directionNames: readDirectionNames,
  timeZone: asText,
  retriggerSeconds: readNumber,
  checkOut: readFlag,
  passThrough: readFlag,
  hours: readHours,
  enabled: readFlag,
  entryBands: (text) => {
    const [from, to = from] = text.toLowerCase().replaceAll('-', '_').split(' to ');
    return { from, to };
  },
} satisfies Partial<Record<keyof ZoneFields, Parser>>;

/** The zone fields that come from one cell each. */
export type PlainField = keyof typeof PARSERS;
export const PLAIN_FIELDS = Object.keys(PARSERS) as PlainField[];

/** "NA" may be a real id or tag, but never a capacity. */
export function isEmptyField(field: PlainField, text: string): boolean {
  return PARSERS[field] === asText || field === 'tags' ? !text : isBlank(text);
}

/** An empty cell gives the field's default. */
export function readField(field: PlainField, text: string, mark?: DecimalMark): unknown {
  const label = ZONE_COLUMNS[field];
  const parse: Parser = PARSERS[field];
  const value = isEmptyField(field, text) ? undefined : parse(text, label, mark);
  return checked(zoneInputSchema.shape[field], value, `${label} ${quoted(text)}`);
}
