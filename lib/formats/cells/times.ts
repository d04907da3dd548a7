import { Temporal } from 'temporal-polyfill';
import { parseInstant } from '../../model/time';
import { FileError, RowError, quoted } from '../file-error';
import { bareNumber } from './numbers';

export type DateOrder = 'dmy' | 'mdy';

const NUMERIC_DATE = /^(\d{1,2})([./-])(\d{1,2})\2(\d{4}|\d{2})(?!\d)/;
const YEAR_FIRST = /^(\d{4})[./-](\d{1,2})[./-](\d{1,2})/;
const CLOCK =
  /^[ T,]*(\d{1,2}):(\d{2})(?::(\d{2})([.,]\d+)?)? ?([ap]m)? ?(Z|UTC|GMT|[+-]\d{2}(?::?\d{2})?)?$/i;
/** Smaller numbers are a spreadsheet's day count or seconds since a start, not times since 1970. */
const SMALLEST_EPOCH = 1e8;

/** Whether 01/02/2026 has its day or its month first, from the dates in the file that leave no doubt. */
export function dateOrderOf(texts: string[]): DateOrder | undefined {
  let doubtful: string | undefined;
  for (const text of texts) {
    const [, first, separator, second] = NUMERIC_DATE.exec(text) ?? [];
    if (Number(first) > 12 || separator === '.') return 'dmy';
    if (Number(second) > 12) return 'mdy';
    if (first && Number(first) !== Number(second)) doubtful ??= text;
  }
  if (!doubtful) return undefined;
  throw new FileError(
    `The date in ${quoted(doubtful)} could have its day or its month first. Give the date order, or write dates as 2026-06-01.`,
  );
}

function splitDate(text: string, order: DateOrder | undefined): { date: string; rest: string } | null {
  const format = (year = '', month = '', day = ''): string =>
    `${year.padStart(4, '20')}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`;
  const iso = YEAR_FIRST.exec(text);
  if (iso) return { date: format(iso[1], iso[2], iso[3]), rest: text.slice(iso[0].length) };
  const [whole, first, , second, year] = NUMERIC_DATE.exec(text) ?? [];
  if (!whole) return null;
  const date = order === 'mdy' ? format(year, first, second) : format(year, second, first);
  return { date, rest: text.slice(whole.length) };
}

export interface TimeOptions {
  dateOrder?: DateOrder;
  /** For times that name no offset; UTC unless given. */
  timeZone?: string;
}

/** Epoch milliseconds, and whether the text left its time zone unsaid. */
export function readTime(source: string, options: TimeOptions): { time: number; local: boolean } {
  const text = bareNumber(source);
  const fail = (): never => {
    throw new RowError(
      `The time ${quoted(source)} is not one such as 2026-06-01T12:00:00Z, or epoch seconds`,
    );
  };
  if (/^\d+([.,]\d+)?$/.test(text)) {
    const epoch = Number(text.replace(',', '.'));
    return { time: (epoch >= SMALLEST_EPOCH ? parseInstant(epoch) : null) ?? fail(), local: false };
  }
  const { date, rest } = splitDate(text, options.dateOrder) ?? fail();
  const [, hours, minutes, seconds = '00', fraction = '', half, offset] = CLOCK.exec(rest) ?? fail();
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
  const wallClock = `${date}T${String(hour).padStart(2, '0')}:${minutes}:${seconds}${fraction}`;
  const time = parseInstant(wallClock + (offset?.replace(/GMT/i, 'Z') ?? '')) ?? fail();
  if (offset || !options.timeZone) return { time, local: !offset };
  const plain = Temporal.PlainDateTime.from(new Date(time).toISOString().slice(0, -1));
  return { time: plain.toZonedDateTime(options.timeZone).epochMilliseconds, local: true };
}
