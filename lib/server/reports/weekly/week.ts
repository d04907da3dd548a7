import { localTime } from '../../../engine/local-time';
import { Period } from '../insights/period';

/** Monday morning leaves phones the night to report on Sunday's messages. */
const DUE_MINUTE = 8 * 60;

/** The latest week, Monday to Sunday on the app's calendar, whose report has come due. */
export function dueWeek(timeZone: string, now: number): Period {
  const { day, weekday, minute } = localTime(timeZone, now);
  const monday = day - weekday - (weekday === 0 && minute < DUE_MINUTE ? 7 : 0);
  return new Period(timeZone, monday - 7, monday - 1);
}
