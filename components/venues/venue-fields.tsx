'use client';
import { Anchor, Group, Select } from '@mantine/core';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { useAppHref, useCan } from '@/lib/client/app-context';
import { useAllPages } from '@/lib/client/queries';
import type { Venue } from '@/lib/model/venue';
import { useFloor } from '../map/floor';
import { NumberField, useField } from '../ui/fields';

/** "Town hall, First floor" */
export function describePlace(
  venues: Venue[] | undefined,
  { venueId, floor }: { venueId?: string | null; floor?: number | null },
): string {
  const venue = venues?.find(({ id }) => id === venueId);
  const floorName =
    floor != null && (venue?.floors.find(({ level }) => level === floor)?.name ?? `Level ${floor}`);
  return [venue?.name, floorName].filter(Boolean).join(', ');
}

/** The `venueId` and `floor` of the surrounding form. Choosing a floor also shows it on the map. */
export function VenueFields(): ReactNode {
  const venues = useAllPages('GET /venues').data ?? [];
  const href = useAppHref();
  const canAdd = useCan('zones:write');
  const [, showFloor] = useFloor();
  const [venueId, floor] = [useField('venueId'), useField('floor')];
  const venue = venues.find(({ id }) => id === venueId.value);
  const levels = new Set<number>([
    ...(venue?.floors.map(({ level }) => level) ?? []),
    ...(floor.value == null ? [] : [floor.value]),
  ]);
  const clear = { clearable: true, clearButtonProps: { 'aria-label': 'Clear' } };
  return (
    <Group grow gap="xs" align="flex-start">
      <Select
        label="Venue"
        placeholder="None"
        searchable
        limit={50}
        {...clear}
        data={venues.map(({ id, name }) => ({ value: id, label: name }))}
        description={
          canAdd &&
          venues.length === 0 && (
            <Anchor component={Link} href={href('/venues')} prefetch={false} inherit>
              Add a venue
            </Anchor>
          )
        }
        {...venueId}
        onChange={(id) => {
          venueId.onChange(id);
          floor.onChange(null);
        }}
      />
      {venue ? (
        <Select
          label="Floor"
          placeholder="Any"
          {...clear}
          data={[...levels]
            .sort((a, b) => b - a)
            .map((level) => ({
              value: `${level}`,
              label: venue.floors.find((known) => known.level === level)?.name ?? `Level ${level}`,
            }))}
          error={floor.error}
          value={floor.value == null ? null : `${floor.value}`}
          onChange={(level) => {
            floor.onChange(level === null ? null : Number(level));
            if (level !== null) showFloor({ venueId: venue.id, level: Number(level) });
          }}
        />
      ) : (
        <NumberField name="floor" label="Floor" placeholder="Any" />
      )}
    </Group>
  );
}
