import { Temporal } from 'temporal-polyfill';
import { localTime } from '../../../engine/local-time';
import { DAY_MS } from '../../../model/time';

export interface Span {
  start: number;
  end: number;
}

/** Days are counted from 1970. */
export const dateOf = (day: number): string => new Date(day * DAY_MS).toISOString().slice(0, 10);

export function startOfDay(timeZone: string, day: number): number {
  return Temporal.PlainDate.from(dateOf(day)).toZonedDateTime(timeZone).epochMilliseconds;
}

/** The days on that calendar which the span touches, whole. */
export function daysTouching(timeZone: string, { start, end }: Span): Span[] {
  const days: Span[] = [];
  let { day } = localTime(timeZone, start);
  for (let from = startOfDay(timeZone, day); from < end && start < end;) {
    const to = startOfDay(timeZone, ++day);
    if (to > from) days.push({ start: from, end: to });
    from = to;
  }
  return days;
}
