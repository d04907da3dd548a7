import type { CampaignFields } from '../../model/campaign';
import type { HoursWindow } from '../../model/hours';
import { WEEKDAYS } from '../../model/vocabulary';
import { localTime } from '../local-time';

type Schedule = CampaignFields['schedule'];

export function minuteOf(clock: string): number {
  return Number(clock.slice(0, 2)) * 60 + Number(clock.slice(3));
}

/** Whether the hours hold at a minute of a weekday (0 is Monday). No windows means always. */
export function hoursInclude(hours: HoursWindow[] | undefined, weekday: number, minute: number): boolean {
  if (!hours?.length) return true;
  return hours.some((window) => {
    const [from, to] = [minuteOf(window.from), minuteOf(window.to)];
    const startsOn = (day: number): boolean => window.days.some((name) => name === WEEKDAYS[day]);
    if (from < to) return startsOn(weekday) && minute >= from && minute < to;
    return (startsOn(weekday) && minute >= from) || (startsOn((weekday + 6) % 7) && minute < to);
  });
}

export function isWithinHours(hours: HoursWindow[] | undefined, timeZone: string, time: number): boolean {
  if (!hours?.length) return true;
  const { weekday, minute } = localTime(timeZone, time);
  return hoursInclude(hours, weekday, minute);
}

/** The spans in which a campaign may run, as epoch milliseconds: start inclusive, end exclusive. */
export function dateSpans({ startsAt, endsAt, spans = [] }: Schedule): [number, number][] {
  const all = startsAt || endsAt || spans.length === 0 ? [{ startsAt, endsAt }, ...spans] : spans;
  return all.map((span) => [
    span.startsAt ? Date.parse(span.startsAt) : -Infinity,
    span.endsAt ? Date.parse(span.endsAt) : Infinity,
  ]);
}

export function isWithinDates(schedule: Schedule, time: number): boolean {
  if (!schedule.startsAt && !schedule.endsAt && !schedule.spans) return true;
  return dateSpans(schedule).some(([start, end]) => time >= start && time < end);
}
