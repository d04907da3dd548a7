import { CLOCK_PARTS, DATE_PARTS, DAY_PARTS, timeFormat } from '../model/locale';
import { LOCALE, numberFormat } from './locale';
import { type Unit, units } from './units';

// The examples are for a reader in Britain.

type Instant = string | number | Date;

/** For a chart or a mock-up. Everything else uses one of the forms below. */
export function formatParts(time: Instant, parts: Intl.DateTimeFormatOptions): string {
  return timeFormat(LOCALE, parts).format(new Date(time));
}

const CLOCK = { ...CLOCK_PARTS, timeZoneName: 'short' } as const;

/** "1 Jun 2026, 18:40 BST". Give the zone's time zone, else the app's; with none, it is the viewer's own. */
export function formatTime(time: Instant, timeZone?: string): string {
  return formatParts(time, { ...DATE_PARTS, ...CLOCK, timeZone });
}

/** "1 Jun 2026, 18:40:05 BST" */
export function formatMoment(time: Instant, timeZone?: string): string {
  return formatParts(time, { ...DATE_PARTS, ...CLOCK, second: '2-digit', timeZone });
}

/** "18:40:05 BST" */
export function formatClock(time: Instant, timeZone?: string): string {
  return formatParts(time, { ...CLOCK, second: '2-digit', timeZone });
}

/** "18:40 BST" */
export function formatMinute(time: Instant, timeZone?: string): string {
  return formatParts(time, { ...CLOCK, timeZone });
}

/** "1 Jun 2026" */
export function formatDate(time: Instant, timeZone?: string): string {
  return formatParts(time, { ...DATE_PARTS, timeZone });
}

/** "1 Jun" */
export function formatDay(time: Instant, timeZone?: string): string {
  return formatParts(time, { ...DAY_PARTS, timeZone });
}

/** "18:40" or "6:40 PM", from a stored "18:40": a time of no day or place. */
export function formatTimeOfDay(stored: string): string {
  const time = Date.parse(`2000-01-01T${stored}Z`);
  return Number.isNaN(time) ? stored : formatParts(time, { ...CLOCK_PARTS, timeZone: 'UTC' });
}

const counts = numberFormat({ maximumFractionDigits: 1 });

/** "12,400" */
export function formatCount(count: number): string {
  return counts.format(count);
}

/** "1 zone", "12,400 zones" */
export function plural(count: number, one: string, many = `${one}s`): string {
  return `${formatCount(count)} ${count === 1 ? one : many}`;
}

const BYTE_UNITS = ['kB', 'MB', 'GB', 'TB'];

/** "640 kB", "1.4 GB" */
export function formatBytes(bytes: number): string {
  const step = Math.max(1, BYTE_UNITS.findLastIndex((_unit, index) => bytes >= 1_024 ** (index + 1)) + 1);
  const amount = bytes / 1_024 ** step;
  return `${formatCount(amount < 100 ? amount : Math.round(amount))} ${BYTE_UNITS[step - 1]}`;
}

/** Largest first. */
export const DURATION_UNITS = [
  { name: 'day', seconds: 86_400 },
  { name: 'hour', seconds: 3_600 },
  { name: 'minute', seconds: 60 },
  { name: 'second', seconds: 1 },
] as const;

/** "10 hours", "1 hour 30 minutes": the largest unit and its neighbours, up to `parts` in all. */
export function formatDuration(seconds: number, parts = 2): string {
  let rest = Math.round(seconds);
  const largest = DURATION_UNITS.findIndex((unit) => rest >= unit.seconds);
  if (largest < 0) return '0 seconds';
  return DURATION_UNITS.slice(largest, largest + parts)
    .flatMap((unit) => {
      const count = Math.floor(rest / unit.seconds);
      rest -= count * unit.seconds;
      return count ? [plural(count, unit.name)] : [];
    })
    .join(' ');
}

/** "just now", "5 minutes ago", "in 2 hours" */
export function formatAgo(time: Instant, now = Date.now()): string {
  const seconds = (now - new Date(time).getTime()) / 1_000;
  if (Math.abs(seconds) < 10) return 'just now';
  return seconds > 0 ? `${formatDuration(seconds, 1)} ago` : `in ${formatDuration(-seconds, 1)}`;
}

function inUnit(value: number, { size, symbol }: Unit): string {
  const amount = value / size;
  return `${formatCount(amount < 100 ? amount : Math.round(amount))} ${symbol}`;
}

/** "120 m", "1.4 km"; or "394 ft", "0.9 mi" */
export function formatDistance(meters: number): string {
  const { short, long, longFrom } = units();
  return inUnit(meters, Math.round(meters / short.size) < longFrom ? short : long);
}

/** "5,400 m²", "2.1 km²" */
export function formatArea(squareMeters: number): string {
  const { smallArea, largeArea, short, longFrom } = units();
  return inUnit(squareMeters, squareMeters < (longFrom * short.size) ** 2 ? smallArea : largeArea);
}

/** "18 km/h" */
export function formatSpeed(metersPerSecond: number): string {
  return inUnit(metersPerSecond, units().speed);
}

/** "51.50072, -0.12462": latitude first, as people write it. */
export function formatPosition([lon, lat]: readonly [number, number], digits = 5): string {
  return `${Number(lat.toFixed(digits))}, ${Number(lon.toFixed(digits))}`;
}
