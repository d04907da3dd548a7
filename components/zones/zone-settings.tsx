'use client';
import { Autocomplete, ColorInput, ColorSwatch } from '@mantine/core';
import { type ReactNode, useMemo } from 'react';
import { useZones } from '@/lib/client/zones';
import { DurationField, HoursField, NumberField, SwitchField, TimeZoneField, useField } from '../ui/fields';
import { Terms } from '../ui/terms';
import { VenueFields } from '../venues/venue-fields';

const AREA_TYPES = ['Stage', 'Bar', 'Food', 'Shop', 'Entrance', 'Toilets', 'Parking'];

/** Each can be told from the others, and from the basemap, in both themes. */
const SWATCHES = [
  '#6366f1',
  '#0ea5e9',
  '#14b8a6',
  '#65a30d',
  '#d99e06',
  '#f97316',
  '#ef4444',
  '#ec4899',
  '#a855f7',
];

function AreaTypeField(): ReactNode {
  const { value, onChange, ...field } = useField('areaType');
  const zones = useZones().data;
  const known = useMemo(
    () => [...new Set([...(zones?.flatMap(({ areaType }) => areaType ?? []) ?? []), ...AREA_TYPES])],
    [zones],
  );
  return (
    <Autocomplete
      label="Area type"
      placeholder="Stage, bar…"
      data={known}
      limit={12}
      {...field}
      value={value ?? ''}
      onChange={(text) => onChange(text.trim() ? text : null)}
    />
  );
}

function ColorField(): ReactNode {
  const { value, onChange, ...field } = useField('color');
  return (
    <ColorInput
      label="Colour"
      placeholder="Default"
      swatches={SWATCHES}
      swatchesPerRow={SWATCHES.length}
      withEyeDropper={false}
      fixOnBlur={false}
      {...(!value && { leftSection: <ColorSwatch size={18} color="var(--mantine-color-data-text)" /> })}
      {...field}
      value={value ?? ''}
      onChange={(color) => onChange(color || null)}
    />
  );
}

/** The fields that one zone's form and a bulk edit have in common. */
export const SETTINGS = {
  enabled: {
    label: 'Enabled',
    field: (
      <SwitchField
        name="enabled"
        label="Enabled"
        description="A disabled zone counts nobody and triggers nothing."
      />
    ),
  },
  color: { label: 'Colour', field: <ColorField /> },
  areaType: { label: 'Area type', field: <AreaTypeField /> },
  capacity: {
    label: 'Capacity',
    field: (
      <NumberField
        name="capacity"
        label="Capacity"
        placeholder="No limit"
        min={1}
        allowDecimal={false}
        allowNegative={false}
        thousandSeparator
      />
    ),
  },
  venueId: { label: 'Venue and floor', field: <VenueFields /> },
  retriggerSeconds: {
    label: 'Re-trigger time',
    field: (
      <DurationField
        name="retriggerSeconds"
        label="Can trigger again after"
        description={<Terms>For each device. With 0, every visit can trigger. Also called MRT.</Terms>}
      />
    ),
  },
  checkOut: {
    label: 'Check-out',
    field: (
      <SwitchField
        name="checkOut"
        label={<Terms>Check-out</Terms>}
        description="Leaving can trigger campaigns, and the wait above starts on leaving."
      />
    ),
  },
  passThrough: {
    label: 'Passing through',
    field: (
      <SwitchField
        name="passThrough"
        label="Notice passing through"
        description="Count a crossing when a device goes right through between two of its positions."
      />
    ),
  },
  hours: { label: 'Active hours', field: <HoursField name="hours" /> },
  timeZone: {
    label: 'Time zone',
    field: (
      <TimeZoneField
        name="timeZone"
        label="Time zone"
        placeholder="From its position"
        clearable
        clearButtonProps={{ 'aria-label': 'Clear' }}
      />
    ),
  },
};
