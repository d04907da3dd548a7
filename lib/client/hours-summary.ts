import type { HoursWindow } from '../model/hours';
import { WEEKDAYS, type Weekday } from '../model/vocabulary';
import { formatTimeOfDay } from './format';

export function dayLabel(day: Weekday): string {
  return day.charAt(0).toUpperCase() + day.slice(1);
}

function describeDays(days: readonly Weekday[]): string {
  const runs: string[][] = [];
  let previous = false;
  for (const day of WEEKDAYS) {
    const chosen = days.includes(day);
    if (chosen && !previous) runs.push([]);
    if (chosen) runs.at(-1)?.push(dayLabel(day));
    previous = chosen;
  }
  if (runs[0]?.length === WEEKDAYS.length) return 'Every day';
  return runs.flatMap((run) => (run.length > 2 ? `${run[0]}–${run.at(-1)}` : run)).join(', ');
}

export function isAllDay({ from, to }: HoursWindow): boolean {
  return from === '00:00' && (to === '24:00' || to === '00:00');
}

/** "Mon–Fri 09:00–17:00; Sat, Sun all day" */
export function summarizeHours(hours: readonly HoursWindow[]): string {
  if (hours.length === 0) return 'Always';
  return hours
    .map(
      (span) =>
        `${describeDays(span.days)} ${isAllDay(span) ? 'all day' : `${formatTimeOfDay(span.from)}–${formatTimeOfDay(span.to)}`}`,
    )
    .join('; ');
}
