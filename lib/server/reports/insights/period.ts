import { localTime } from '../../../engine/local-time';
import type { PeriodQuery, ReportPeriod } from '../../../model/insights';
import { DAY_MS, HOUR_MS, parseInstant } from '../../../model/time';
import { invalid } from '../../platform/problem';
import { dateOf, startOfDay } from '../history/calendar';

const DEFAULT_DAYS = 30;
const MOST_DAYS = 1_100;
const MOST_DAYS_BY_HOUR = 2;

/** Whole days on the app's calendar, which are 23 or 25 hours long when the clocks change. */
export class Period {
  readonly start: number;
  readonly end: number;
  /** When each step of a series begins. */
  readonly steps: number[];
  readonly described: ReportPeriod;

  /** The days are counted from 1970, and both are included. */
  constructor(
    readonly timeZone: string,
    readonly firstDay: number,
    readonly lastDay: number,
    /** Ends it early. */
    lengthMs = Infinity,
  ) {
    const startOf = (day: number): number => startOfDay(timeZone, day);
    const days = lastDay - firstDay + 1;
    const interval = days > MOST_DAYS_BY_HOUR ? 'day' : 'hour';
    this.start = startOf(firstDay);
    this.end = Math.min(startOf(lastDay + 1), this.start + lengthMs);
    const steps =
      interval === 'day'
        ? Array.from({ length: days }, (_, index) => startOf(firstDay + index))
        : Array.from(
            { length: Math.ceil((this.end - this.start) / HOUR_MS) },
            (_, hour) => this.start + hour * HOUR_MS,
          );
    this.steps = steps.filter((start) => start < this.end);
    const endsAt = new Date(this.end).toISOString();
    this.described = { from: dateOf(firstDay), to: dateOf(lastDay), endsAt, timeZone, interval };
  }

  /** While this one is still running, the one before stops at the same point, or every morning would look like a slump. */
  previous(now = Date.now()): Period {
    const soFarMs = now > this.start && now < this.end ? now - this.start : Infinity;
    return new Period(this.timeZone, 2 * this.firstDay - this.lastDay - 1, this.firstDay - 1, soFarMs);
  }

  endOfStep(step: number): number {
    return this.steps[step + 1] ?? this.end;
  }

  /** One entry for each step, with its start. */
  series<Figures>(blank: Figures): (Figures & { start: string })[] {
    return this.steps.map((start) => ({ start: new Date(start).toISOString(), ...blank }));
  }
}

/** A time in place of a date means the day that it falls on; as an end it is exclusive, as elsewhere in the API. */
export function periodOf({ from, to }: PeriodQuery, timeZone: string): Period {
  const dayOf = (text: string, earlierMs: number): number => {
    const time = parseInstant(text) as number;
    return /^\d{4}-\d\d-\d\d$/.test(text.trim()) ? time / DAY_MS : localTime(timeZone, time - earlierMs).day;
  };
  const lastDay = to ? dayOf(to, 1) : localTime(timeZone, Date.now()).day;
  const firstDay = from ? dayOf(from, 0) : lastDay - DEFAULT_DAYS + 1;
  if (lastDay < firstDay) throw invalid('to', 'The last day must not come before the first');
  if (lastDay - firstDay >= MOST_DAYS) throw invalid('from', 'A report covers at most 1,100 days');
  if (firstDay < 2 * MOST_DAYS || lastDay > 100_000)
    throw invalid('from', 'Choose days between 1977 and 2200');
  return new Period(timeZone, firstDay, lastDay);
}
