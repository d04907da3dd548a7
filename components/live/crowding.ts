import { formatCount } from '@/lib/client/format';
import type { Tallies } from '@/lib/client/live-counts';
import type { LiveZone } from '@/lib/model/live';

/** Fullest first. `color` names a scale of the theme. */
export const LEVELS = [
  { from: 1, color: 'red', label: 'Full' },
  { from: 0.75, color: 'yellow', label: '75% or more' },
  { from: 0, color: 'green', label: 'Under 75%' },
] as const;

export function countOf(tallies: Tallies, { id }: LiveZone): number {
  return tallies.get(id)?.[1] ?? 0;
}

export function shareOf({ capacity }: LiveZone, count: number): number | null {
  return capacity && count / capacity;
}

/** Rounded down, so that 100% always means full. */
export function percentOf({ capacity }: LiveZone, count: number): string | null {
  return capacity ? `${formatCount(Math.floor((100 * count) / capacity))}%` : null;
}

export function colorOf(zone: LiveZone, count: number): (typeof LEVELS)[number]['color'] | 'accent' | 'gray' {
  const share = shareOf(zone, count);
  if (count === 0) return 'gray';
  return LEVELS.find(({ from }) => share !== null && share >= from)?.color ?? 'accent';
}

/** A bubble's background. Yellow that is dark enough for white text is brown, so it takes dark text instead. */
export function fillOf(color: string): string {
  return `var(--mantine-color-${color}-${color === 'yellow' ? 4 : 6})`;
}

/** Zones that are nearly full, then the rest by their count. */
export function byUrgency(zones: readonly LiveZone[], tallies: Tallies): LiveZone[] {
  const urgency = (zone: LiveZone): number => {
    const count = countOf(tallies, zone);
    const share = shareOf(zone, count) ?? 0;
    return share >= LEVELS[1].from ? share * 1e9 : count;
  };
  return sortedBy(zones, (zone) => -urgency(zone));
}

/** Works each key out once, which matters with ten thousand zones. */
export function sortedBy<Item>(items: readonly Item[], keyOf: (item: Item) => number): Item[] {
  return items
    .map((item) => ({ item, key: keyOf(item) }))
    .sort((a, b) => a.key - b.key)
    .map(({ item }) => item);
}
