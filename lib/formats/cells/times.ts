import { Temporal } from 'temporal-polyfill';
import { parseInstant } from '../../model/time';
import { RowError, quoted } from '../file-error';
import { type DateOrder, fromDayCount, splitDate } from './dates';
import { bareNumber } from './numbers';

const CLOCK =
  /^(?:[ T,:_-]|at |um |à )*(?:(\d{1,2})[:.h](\d\d)(?:[:.](\d\d)([.,]\d+)?)?|(\d\d)(\d\d)(?:(\d\d)([.,]?\d+)?)?|(\d{1,2})(?= ?[ap]\.?m)) ?(?:([ap])\.?m\.?)?(?: Uhr)? ?(.*)$/i;
const OFFSET = /^(?:Z|UTC?|GMT)? ?(?:([+-])(\d{1,2})(?::?(\d\d))?)?(?: UTC| ?\(.*\)|\[.*\])?$/i;
/** Only abbreviations with one meaning: CST, BST and IST each have several. */
const ZONE_HOURS: Record<string, string> = {
  ...{ EST: '-05', EDT: '-04', CDT: '-05', MST: '-07', MDT: '-06', PST: '-08', PDT: '-07' },
  ...{ CET: '+01', CEST: '+02', EET: '+02', EEST: '+03', JST: '+09' },
};
const NUMBER = /^\d+([.,]\d+)?$/;
/** `20260314090000`, with or without its seconds and milliseconds. As a time since 1970 it would be in 1976 or 2612. */
const RUN_TOGETHER = /^(19[7-9]|20\d)\d(0[1-9]|1[0-2])[0-3]\d[0-2]\d[0-5]\d(\d\d(\d{3}|[.,]\d+)?)?$/;
/** Smaller numbers are a spreadsheet's day count or seconds since a start, not times since 1970. */
const SMALLEST_EPOCH = 1e8;
/** From 1995 to 2064. */
const DAY_COUNT = /^(3[5-9]|[45]\d)\d{3}([.,]\d+)?$/;
const LONGEST_TIME = 100;

export interface TimeOptions {
  dateOrder?: DateOrder;
  /** For times that name no offset; UTC unless given. */
  timeZone?: string;
}

/** Whether a file's small numbers are a spreadsheet's days. Seconds since a start would begin lower, or all be whole. */
export function countsDays(texts: string[]): boolean {
  const small = texts.filter((text) => /^\d{1,6}([.,]\d+)?$/.test(text));
  return small.every((text) => DAY_COUNT.test(text)) && small.some((text) => /[.,]\d*[1-9]/.test(text));
}

/** The text of a time that may be in two columns. */
export function joinDateAndTime(date = '', time = ''): string {
  if (!date) return time;
  const day = (DAY_COUNT.test(date) ? fromDayCount(date) : date).replace(/(?<=\d)[T ]\d\d?:\d\d.*/, '');
  // A workbook keeps a time of day as a date in 1899, or as a share of a day.
  const ofDay = /^0[.,]\d+$/.test(time) ? fromDayCount(time) : time;
  const clock = /^(?:1899-12-3\dT)?(\d{1,2}(?::| ?[ap]m).*|\d{6})$/i.exec(ofDay)?.[1];
  return clock ? `${day} ${clock}` : time || date;
}

/** Seconds, milliseconds, microseconds or nanoseconds since 1970. */
function fromEpoch(text: string): number | null {
  const epoch = Number(text.replace(',', '.'));
  if (epoch < SMALLEST_EPOCH) return null;
  return parseInstant(/^1\d{18}$/.test(text) ? epoch / 1e6 : /^1\d{15}$/.test(text) ? epoch / 1e3 : epoch);
}

/** As ISO 8601 writes it: empty for none, and null for one that is not known. */
function readOffset(text: string): string | null {
  if (!text) return '';
  const [whole, sign = '+', hours = '0', minutes = '00'] =
    OFFSET.exec(ZONE_HOURS[text.toUpperCase()] ?? text) ?? [];
  return whole && !/^[ ([]/.test(text) ? `${sign}${hours.padStart(2, '0')}:${minutes}` : null;
}

/** Epoch milliseconds, and whether the text left its time zone unsaid. */
export function readTime(
  source: string,
  options: TimeOptions & { dayCounts?: boolean },
): { time: number; local: boolean } {
  const fail = (): never => {
    throw new RowError(
      `The time ${quoted(source)} is not one such as 2026-06-01T12:00:00Z, or epoch seconds`,
    );
  };
  if (source.length > LONGEST_TIME) fail();
  const bare = bareNumber(source).replace(/\s+/g, ' ');
  const text = options.dayCounts && DAY_COUNT.test(bare) ? fromDayCount(bare) : bare;
  if (NUMBER.test(text) && !RUN_TOGETHER.test(text)) return { time: fromEpoch(text) ?? fail(), local: false };
  const { date, rest } = splitDate(text, options.dateOrder) ?? fail();
  const clock = CLOCK.exec(rest) ?? fail();
  const [hours, minutes = '00', seconds = '00', fraction = ''] = clock[9]
    ? [clock[9]]
    : clock[1]
      ? clock.slice(1, 5)
      : clock.slice(5, 9);
  const [half, zone = ''] = clock.slice(10);
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
  const offset = readOffset(zone) ?? fail();
  const wallClock = `${date}T${String(hour).padStart(2, '0')}:${minutes}:${seconds}${fraction.replace(/^(?=\d)/, '.')}`;
  const time = parseInstant(wallClock + offset) ?? fail();
  if (offset || !options.timeZone) return { time, local: !offset };
  const plain = Temporal.PlainDateTime.from(new Date(time).toISOString().slice(0, -1));
  return { time: plain.toZonedDateTime(options.timeZone).epochMilliseconds, local: true };
}
