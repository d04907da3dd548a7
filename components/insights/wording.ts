import { formatCount, formatDate, formatDay } from '@/lib/client/format';
import type { Band, Difference, ReportPeriod } from '@/lib/model/insights';

export const NONE = '–';

/** "12.5%" */
export function formatShare(share: number | null): string {
  return share === null || !Number.isFinite(share) ? NONE : `${formatCount(share * 100)}%`;
}

/** "+3.2", "−0.4": hundredths, with a true minus sign. */
export function signed(share: number): string {
  return `${share < 0 ? '−' : '+'}${formatCount(Math.abs(share) * 100)}`;
}

/** "45 s", "12 min", "1.5 h", "3 days": short enough for an axis or a column. */
export function shortDuration(seconds: number | null): string {
  if (seconds === null) return NONE;
  if (seconds < 60) return `${Math.round(seconds)} s`;
  if (seconds < 3_600) return `${Math.round(seconds / 60)} min`;
  return seconds < 172_800 ? `${formatCount(seconds / 3_600)} h` : `${formatCount(seconds / 86_400)} days`;
}

/** "5–15 min" */
export function bandName({ fromSeconds, toSeconds }: Band): string {
  if (toSeconds === null) return `${shortDuration(fromSeconds)}+`;
  if (fromSeconds === 0) return `< ${shortDuration(toSeconds)}`;
  const unit = [
    { name: 'days', seconds: 86_400 },
    { name: 'h', seconds: 3_600 },
  ].find(({ seconds }) => fromSeconds >= seconds) ?? { name: 'min', seconds: 60 };
  return `${fromSeconds / unit.seconds}–${toSeconds / unit.seconds} ${unit.name}`;
}

export function periodName({ from, to }: Pick<ReportPeriod, 'from' | 'to'>): string {
  const [first, last] = [formatDate(from, 'UTC'), formatDate(to, 'UTC')];
  if (from === to) return first;
  return `${from.slice(0, 4) === to.slice(0, 4) ? formatDay(from, 'UTC') : first} – ${last}`;
}

/** "1 Jun – 7 Jun 2026, Europe/London time" */
export function periodInZone(period: Pick<ReportPeriod, 'from' | 'to' | 'timeZone'>): string {
  return `${periodName(period)}, ${period.timeZone.replaceAll('_', ' ')} time`;
}

export const VERDICTS: Record<Difference['verdict'], { label: string; color: string }> = {
  higher: { label: 'Better', color: 'green' },
  lower: { label: 'Worse', color: 'red' },
  unclear: { label: 'No clear difference', color: 'gray' },
  too_little_data: { label: 'Too little data', color: 'gray' },
};

/** What a lift means, for someone who has never met a confidence interval. */
export function explainLift(lift: Difference, sentDevices: number): { headline: string; detail: string } {
  const { estimate, low, high, verdict } = lift;
  const range = `The true effect is very likely between ${signed(low)} and ${signed(high)} percentage points (95% interval).`;
  const gap = `${formatCount(Math.abs(estimate) * 100)} percentage points`;
  const devices = formatCount(Math.round(Math.abs(estimate) * sentDevices));
  switch (verdict) {
    case 'higher':
      return {
        headline: `It worked: conversion rose by ${gap}`,
        detail: `About ${devices} more devices reached the goal than would have without it. ${range}`,
      };
    case 'lower':
      return {
        headline: `It put people off: conversion fell by ${gap}`,
        detail: `About ${devices} fewer devices reached the goal than would have without it. ${range}`,
      };
    case 'unclear':
      return {
        headline: 'No clear effect so far',
        detail: `The gap between the groups could be chance. ${range}`,
      };
    case 'too_little_data':
      return {
        headline: 'Too little data to tell',
        detail:
          'It takes at least 30 devices in each group, and in all 10 that reached the goal and 10 that did not. Let it run longer, or hold out a larger share.',
      };
  }
}
