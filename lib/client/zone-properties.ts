import { useMemo } from 'react';
import { propertyText } from '../engine/zone-choice';
import type { PropertyValue } from '../model/device';
import type { Zone } from '../model/zone';
import { formatDate } from './format';
import { useZones } from './zones';

export const inOrder = new Intl.Collator('en', { numeric: true }).compare;

export function propertyOf({ properties }: Zone, name: string): PropertyValue | undefined {
  return Object.hasOwn(properties, name) ? properties[name] : undefined;
}

/** A number is shown as it is, since it may be a year. */
export function formatProperty(value: PropertyValue): string {
  if (typeof value === 'boolean') return value ? 'Yes' : 'No';
  return typeof value === 'object' ? formatDate(value.date, 'UTC') : String(value);
}

/** Every property that a zone has, in order. */
export function useZonePropertyNames(): string[] {
  const { data } = useZones();
  return useMemo(
    () => [...new Set(data?.flatMap(({ properties }) => Object.keys(properties)))].sort(inOrder),
    [data],
  );
}

/** How many zones have each value of the property, under the first spelling met. */
export function countValues(zones: Zone[], property: string): Map<string, number> {
  const spellings = new Map<string, string>();
  const counts = new Map<string, number>();
  for (const zone of zones) {
    const text = propertyText(propertyOf(zone, property) ?? '');
    if (!text) continue;
    const spelling = spellings.get(text.toLowerCase()) ?? text;
    spellings.set(text.toLowerCase(), spelling);
    counts.set(spelling, (counts.get(spelling) ?? 0) + 1);
  }
  return counts;
}
