import { formatDistance, formatDuration, formatPosition, plural } from '@/lib/client/format';
import { summarizeHours } from '@/lib/client/hours-summary';
import { formatProperty } from '@/lib/client/zone-properties';
import type { PropertyValue } from '@/lib/model/device';
import type { Fence, LonLat } from '@/lib/model/fence';
import { type FieldChange, fieldLabel } from '@/lib/model/import';
import type { Zone } from '@/lib/model/zone';
import { shortMeasure } from '../zones/draw/measure';

const position = (value: LonLat): string => formatPosition(value, 6);

const FORMATS: Record<string, (value: never) => string> = {
  center: position,
  position,
  radiusMeters: formatDistance,
  fences: ([first, ...rest]: Fence[]) =>
    first && rest.length === 0 ? `${first.type}, ${shortMeasure(first)}` : plural(rest.length + 1, 'fence'),
  tags: (tags: string[]) => tags.join(', '),
  beaconIds: (ids: string[]) => plural(ids.length, 'beacon'),
  hours: summarizeHours,
  retriggerSeconds: formatDuration,
  entryBands: ({ from, to }: Zone['entryBands']) => `${from} to ${to}`.replaceAll('_', ' '),
  directionNames: (names: object) => Object.values(names).join(' and '),
};

/** "Radius: 75 m → 200 m" */
export function describeChange({ field, from, to }: FieldChange, venueNames: Map<string, string>): string {
  function describe(value: unknown): string {
    if (value === null || (Array.isArray(value) && value.length === 0)) return '(none)';
    if (field === 'venueId') return venueNames.get(value as string) ?? '…';
    return FORMATS[field]?.(value as never) ?? formatProperty(value as PropertyValue);
  }
  const [before, after] = [describe(from), describe(to)];
  return `${fieldLabel(field)}: ${before} → ${after}${before === after ? ' (not quite the same)' : ''}`;
}
