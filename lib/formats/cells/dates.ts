import { DAY_MS } from '../../model/time';
import { FileError, quoted } from '../file-error';

export type DateOrder = 'dmy' | 'mdy';

const NUMERIC_DATE = /^(\d{1,2})([./-])(\d{1,2})\2(\d{4}|\d{2})(?!\d)/;
const YEAR_FIRST = /^(\d{4})[./:-](\d{1,2})[./:-](\d{1,2})/;
const COMPACT = /^((?:19|20)\d\d)(\d\d)(\d\d)/;
const DAY = String.raw`(?<day>\d{1,2})(?:st|nd|rd|th|er|\.)?`;
const MONTH = String.raw`(?<month>\p{L}{3,})\.?`;
const YEAR = String.raw`(?<year>\d{4}|\d\d(?![\d:]))`;
const NAMED_MONTH = [
  `${DAY}(?: of | de |[ /-])?${MONTH}(?: de |,? |[/-])?${YEAR}`,
  `${MONTH}[ /-]${DAY}(?:, ?|[ /-])${YEAR}`,
  String.raw`(?<year>\d{4})[ /-]${MONTH}[ /-]${DAY}`,
].map((pattern) => new RegExp(`^${pattern}`, 'iu'));
/** As the `date` command writes it, with the year last. */
const YEAR_LAST = /^(\p{L}{3} \d{1,2}) (\d\d:.*) (\d{4})$/u;
const LANGUAGES = ['en', 'de', 'fr', 'es', 'it', 'nl', 'pt'];

/** A spreadsheet counts days from here. */
const DAY_ZERO = Date.UTC(1899, 11, 30);

const plain = (word: string): string => word.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

let monthNames: string[][] | undefined;

/** From a month's name or the start of one; 0 if it could be none, or two. */
function monthNumber(word: string): number {
  monthNames ??= Array.from({ length: 12 }, (_, month) =>
    LANGUAGES.map((language) =>
      plain(new Date(Date.UTC(2000, month)).toLocaleString(language, { month: 'long', timeZone: 'UTC' })),
    ),
  );
  const start = plain(word);
  const months = monthNames.flatMap((names, month) =>
    names.some((name) => name.startsWith(start)) ? month + 1 : [],
  );
  return months.length === 1 ? (months[0] ?? 0) : 0;
}

function withoutWeekday(text: string): string {
  return text.replace(/^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? |^[\p{L}-]+\.?, /iu, '');
}

/** Whether 01/02/2026 has its day or its month first, from the dates in the file that leave no doubt. */
export function dateOrderOf(texts: string[]): DateOrder | undefined {
  let doubtful: string | undefined;
  for (const text of texts) {
    const [, first, separator, second] = NUMERIC_DATE.exec(withoutWeekday(text)) ?? [];
    if (Number(first) > 12 || separator === '.') return 'dmy';
    if (Number(second) > 12) return 'mdy';
    if (first && Number(first) !== Number(second)) doubtful ??= text;
  }
  if (!doubtful) return undefined;
  throw new FileError(
    `The date in ${quoted(doubtful)} could have its day or its month first. Give the date order, or write dates as 2026-06-01.`,
  );
}

/** The date that starts a text, as YYYY-MM-DD but not yet checked, and what follows it. */
export function splitDate(
  source: string,
  order: DateOrder | undefined,
): { date: string; rest: string } | null {
  const text = withoutWeekday(source).replace(YEAR_LAST, '$1 $3 $2');
  const found = (whole: string, year = '', month = '', day = ''): { date: string; rest: string } => ({
    date: `${year.padStart(4, '20')}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`,
    rest: text.slice(whole.length),
  });
  const iso = YEAR_FIRST.exec(text) ?? COMPACT.exec(text);
  if (iso) return found(iso[0], iso[1], iso[2], iso[3]);
  const [whole, first, , second, year] = NUMERIC_DATE.exec(text) ?? [];
  if (whole) return order === 'mdy' ? found(whole, year, first, second) : found(whole, year, second, first);
  const named = NAMED_MONTH.map((pattern) => pattern.exec(text)).find(Boolean);
  if (!named?.groups) return null;
  return found(named[0], named.groups.year, String(monthNumber(named.groups.month ?? '')), named.groups.day);
}

/** A wall-clock time from a spreadsheet's count of days. Its last digits are rounding, unless there are many. */
export function fromDayCount(text: string): string {
  const step = /[.,]\d{9}/.test(text) ? 1 : 1_000;
  const time = Math.round((Number(text.replace(',', '.')) * DAY_MS) / step) * step;
  return new Date(DAY_ZERO + time).toISOString().slice(0, -1);
}
