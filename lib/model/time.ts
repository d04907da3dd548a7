export const SECOND_MS = 1_000;
export const MINUTE_MS = 60_000;
export const HOUR_MS = 3_600_000;
export const DAY_MS = 86_400_000;

/** As seconds this is the year 5138, and as milliseconds 1973, so real times are never ambiguous. */
const SMALLEST_EPOCH_MS = 1e11;
const YEAR_10000_MS = 253_402_300_800_000;

const ISO_8601 =
  /^(\d{4}-\d{2}-(\d{2}))(?:[T ](\d{2}:\d{2}(?::\d{2}(?:[.,]\d+)?)?) ?(?:Z|UTC|([+-]\d{2})(?::?(\d{2}))?)?)?$/i;

function parseIso(text: string): number {
  const [, date, day, clock = '00:00', offsetHours, offsetMinutes = '00'] = ISO_8601.exec(text) ?? [];
  // Date.parse rolls 30 February over into March instead of refusing it.
  if (!date || (Number(day) > 28 && new Date(date).getUTCDate() !== Number(day))) return NaN;
  const offset = offsetHours ? `${offsetHours}:${offsetMinutes}` : 'Z';
  return Date.parse(`${date}T${clock.replace(',', '.')}${offset}`);
}

/** Epoch milliseconds from ISO 8601 (UTC when it has no offset) or epoch seconds or milliseconds; else null. */
export function parseInstant(value: string | number): number | null {
  if (typeof value === 'string') {
    const text = value.trim();
    return /^\d+(\.\d+)?$/.test(text) ? parseInstant(Number(text)) : inRange(parseIso(text));
  }
  return inRange(Math.round(value < SMALLEST_EPOCH_MS ? value * SECOND_MS : value));
}

function inRange(time: number): number | null {
  return time >= 0 && time < YEAR_10000_MS ? time : null;
}
