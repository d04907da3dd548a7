'use client';
import { Anchor, Group, MultiSelect, Text } from '@mantine/core';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { useFormState, useWatch } from 'react-hook-form';
import { useAppHref, useCan } from '@/lib/client/app-context';
import { formatCount, formatDuration } from '@/lib/client/format';
import { summarizeHours } from '@/lib/client/hours-summary';
import { useAllPages } from '@/lib/client/queries';
import type { Zone, ZoneFields } from '@/lib/model/zone';
import { PropertiesField, type PropertyRow } from '../devices/profile-fields';
import { SelectField, TextField, useField } from '../ui/fields';
import { Fold } from '../ui/fold';
import { Fields } from '../ui/panel-form';
import { CounterLink } from '../venues/counter-link';
import { formatFactor } from '../venues/head-count';
import { PeopleFactor } from '../venues/people-factor';
import { describePlace } from '../venues/venue-fields';
import { useEditorState } from './draw/store';
import { useBandOptions } from './use-band-options';
import { SETTINGS } from './zone-settings';

function BeaconFields(): ReactNode {
  const beacons = useAllPages('GET /beacons').data;
  const href = useAppHref();
  const canRegister = useCan('beacons:write');
  const field = useField('beaconIds');
  const bandsError = useField('entryBands').error;
  const bands = useBandOptions();
  if (beacons?.length === 0) {
    return (
      <Text size="sm" c="dimmed">
        This app has no beacons yet.{' '}
        {canRegister && (
          <Anchor component={Link} href={href('/beacons')} prefetch={false} inherit underline="always">
            Register one
          </Anchor>
        )}
      </Text>
    );
  }
  return (
    <>
      <MultiSelect
        label="Beacons in this zone"
        placeholder="Add a beacon"
        searchable
        hidePickedOptions
        limit={50}
        data={beacons?.map(({ id, name }) => ({ value: id, label: name }))}
        {...field}
      />
      {field.value.length > 0 && (
        <Group grow gap="xs" align="flex-start">
          <SelectField name="entryBands.from" label="Enter from" data={bands} error={bandsError} />
          <SelectField name="entryBands.to" label="Out to" data={bands} />
        </Group>
      )}
    </>
  );
}

const joined = (...parts: unknown[]): string => parts.filter(Boolean).join(' · ');

/** The less common fields, each group folded away behind a summary. */
export function ZoneFolds({ saved, readOnly }: { saved?: Zone; readOnly: boolean }): ReactNode {
  const zone = useWatch() as Omit<ZoneFields, 'properties'> & { properties: PropertyRow[] };
  const { errors } = useFormState<ZoneFields>();
  const venues = useAllPages('GET /venues').data;
  const beacons = useAllPages('GET /beacons').data;
  const fold = (
    title: string,
    names: (keyof ZoneFields)[],
    summary: string,
    fields: ReactNode,
  ): ReactNode => (
    <Fold title={title} summary={summary} hasError={names.some((name) => errors[name])}>
      <Fields readOnly={readOnly}>{fields}</Fields>
    </Fold>
  );
  const beaconNames = beacons?.filter(({ id }) => zone.beaconIds.includes(id)).map(({ name }) => name);
  const hasOnlyLines = useEditorState(
    ({ fences }) => fences.length > 0 && fences.every(({ type }) => type === 'geoline'),
  );
  const isLineOnly = hasOnlyLines && zone.beaconIds.length === 0 && !zone.peoplePerDevice;
  const again = zone.retriggerSeconds
    ? `Again after ${formatDuration(zone.retriggerSeconds)}`
    : 'On every visit';
  return (
    <>
      {fold('Beacons', ['beaconIds', 'entryBands'], beaconNames?.join(', ') || 'None', <BeaconFields />)}
      {fold(
        'Triggering',
        ['retriggerSeconds'],
        zone.enabled
          ? joined(again, !zone.checkOut && 'no check-out', zone.passThrough && 'passing through')
          : 'Disabled',
        <>
          {SETTINGS.retriggerSeconds.field}
          {SETTINGS.checkOut.field}
          {SETTINGS.passThrough.field}
          {SETTINGS.enabled.field}
        </>,
      )}
      {fold(
        'Active hours',
        ['hours', 'timeZone'],
        joined(summarizeHours(zone.hours), zone.timeZone),
        <>
          {SETTINGS.hours.field}
          {SETTINGS.timeZone.field}
          {saved && !saved.timeZoneIsSet && !zone.timeZone && (
            <Text size="xs" c="dimmed" mt={-6}>
              Its position is in {saved.timeZone.replaceAll('_', ' ')}.
            </Text>
          )}
        </>,
      )}
      {fold(
        'Venue and floor',
        ['venueId', 'floor'],
        describePlace(venues, zone) || 'None',
        SETTINGS.venueId.field,
      )}
      {!isLineOnly &&
        fold(
          'People',
          ['peoplePerDevice'],
          zone.peoplePerDevice
            ? `${formatFactor(zone.peoplePerDevice)} per device`
            : `Same as the ${zone.venueId ? 'venue' : 'app'}`,
          <>
            <PeopleFactor of="zone" id={saved?.id} />
            {saved && <CounterLink zone={saved} />}
          </>,
        )}
      {fold(
        'Properties',
        ['properties'],
        joined(...zone.properties.map(({ name }) => name)) || 'None',
        <>
          <Text size="xs" c="dimmed">
            A message quotes the property “manager” as {'{zone.manager}'}.
          </Text>
          <PropertiesField />
        </>,
      )}
      {fold(
        'Details',
        ['areaType', 'capacity', 'color', 'externalId'],
        joined(zone.areaType, zone.capacity && `Holds ${formatCount(zone.capacity)}`, zone.externalId) ||
          'Type, capacity, colour',
        <>
          <Group grow gap="xs" align="flex-start">
            {SETTINGS.areaType.field}
            {SETTINGS.capacity.field}
          </Group>
          {SETTINGS.color.field}
          <TextField
            name="externalId"
            nullable
            label="External id"
            description="Your own code for it, such as a store number. An import updates the zone that has the same one."
          />
        </>,
      )}
    </>
  );
}
