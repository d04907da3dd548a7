import { formatCount } from '@/lib/client/format';
import type { LiveZone } from '@/lib/model/live';
import type { ZoneIncidents } from '../incidents/by-zone';
import { type Figures, readingOf } from './reading';

/** Fullest first. `color` names a scale of the theme. */
export const LEVELS = [
  { from: 1, color: 'red', label: 'Full' },
  { from: 0.75, color: 'yellow', label: '75% or more' },
  { from: 0, color: 'green', label: 'Under 75%' },
] as const;

/** For ranking. What is shown comes from `readingOf`, which tells unknown from 0. */
export function peopleIn(figures: Figures, zone: LiveZone): number {
  return readingOf(figures, zone)?.people ?? 0;
}

export function shareOf({ capacity }: LiveZone, people: number): number | null {
  return capacity && people / capacity;
}

/** Rounded down, so that 100% always means full. */
export function percentOf({ capacity }: LiveZone, people: number): string | null {
  return capacity ? `${formatCount(Math.floor((100 * people) / capacity))}%` : null;
}

export function colorOf(zone: LiveZone, people: number): (typeof LEVELS)[number]['color'] | 'data' | 'gray' {
  const share = shareOf(zone, people);
  if (people === 0) return 'gray';
  return LEVELS.find(({ from }) => share !== null && share >= from)?.color ?? 'data';
}

/** A bubble's background. Yellow that is dark enough for white text is brown, so it takes dark text instead. */
export function fillOf(color: string): string {
  return `var(--mantine-color-${color}-${color === 'yellow' ? 4 : 6})`;
}

/** Zones with an incident, those that are nearly full, and then the rest by how many they hold. */
export function byUrgency(
  zones: readonly LiveZone[],
  figures: Figures,
  incidents?: ZoneIncidents,
): LiveZone[] {
  const urgency = (zone: LiveZone): number => {
    const people = peopleIn(figures, zone);
    const share = shareOf(zone, people) ?? 0;
    return (incidents?.has(zone.id) ? 1e13 : 0) + (share >= LEVELS[1].from ? share * 1e9 : people);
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
