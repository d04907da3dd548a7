import type { CampaignFields } from '../../model/campaign';
import type { HoursWindow } from '../../model/hours';
import { DAY_MS, MINUTE_MS } from '../../model/time';
import { WEEKDAYS } from '../../model/vocabulary';
import { dateSpans, hoursInclude, minuteOf } from '../campaigns/schedule';
import { localTime } from '../local-time';
import type { ZoneRule } from '../rule-zone';

type Schedule = CampaignFields['schedule'];
type Timed = Pick<ZoneRule, 'timeZone' | 'hours'>;

/** Two weeks, because a change of the clocks can swallow one week's only window. */
const LOOK_AHEAD_MS = 15 * DAY_MS;

/** Two sets of hours can only begin to hold together where a window of one of them opens. */
function openingMinutes(...windows: HoursWindow[]): number[] {
  return [0, ...windows.map(({ from }) => minuteOf(from) % 1_440)];
}

export function hoursOverlap(a: HoursWindow[] = [], b: HoursWindow[] = []): boolean {
  if (a.length === 0 || b.length === 0) return true;
  return openingMinutes(...a, ...b).some((minute) =>
    WEEKDAYS.some((_, weekday) => hoursInclude(a, weekday, minute) && hoursInclude(b, weekday, minute)),
  );
}

function firstOpen(hours: HoursWindow[], zone: Timed, from: number, before: number): number {
  const openings = openingMinutes(...hours, ...zone.hours);
  for (let time = from; time < Math.min(before, from + LOOK_AHEAD_MS);) {
    const { weekday, minute } = localTime(zone.timeZone, time);
    if (hoursInclude(hours, weekday, minute) && hoursInclude(zone.hours, weekday, minute)) return time;
    // Stopping at each half hour as well keeps a step from leaping over a change of the clocks.
    const next = Math.min(minute + 30 - (minute % 30), ...openings.filter((opening) => opening > minute));
    time += (next - minute) * MINUTE_MS - (time % MINUTE_MS);
  }
  return Infinity;
}

/** The first moment from `now` on at which the schedule and some zone's hours both hold; null if there is none. */
export function nextActive(
  schedule: Schedule,
  zones: readonly Timed[],
  now: number,
): { time: number; timeZone: string } | null {
  const { hours = [] } = schedule;
  const seen = new Set<string>();
  let best = { time: Infinity, timeZone: '' };
  for (const zone of zones) {
    const key = zone.hours.length > 0 ? zone.timeZone + JSON.stringify(zone.hours) : zone.timeZone;
    if (seen.has(key) || (seen.add(key) && !hoursOverlap(hours, zone.hours))) continue;
    for (const [start, end] of dateSpans(schedule)) {
      const time = firstOpen(hours, zone, Math.max(start, now), Math.min(end, best.time));
      if (time < best.time) best = { time, timeZone: zone.timeZone };
    }
    if (best.time === now) break;
  }
  return best.time < Infinity ? best : null;
}

export function hasEnded(schedule: Schedule, now: number): boolean {
  return dateSpans(schedule).every(([, end]) => end <= now);
}
