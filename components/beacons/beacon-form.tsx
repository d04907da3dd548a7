'use client';
import { zodResolver } from '@hookform/resolvers/zod';
import { Anchor, Divider, Group, Text } from '@mantine/core';
import { IconBroadcast } from '@tabler/icons-react';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { FormProvider, useForm } from 'react-hook-form';
import { useApp, useAppHref, useCan } from '@/lib/client/app-context';
import { formatTime } from '@/lib/client/format';
import { useApi, useApiMutation, useInvalidate } from '@/lib/client/queries';
import { useZones } from '@/lib/client/zones';
import { type Beacon, beaconInputSchema } from '@/lib/model/beacon';
import type { LonLat } from '@/lib/model/fence';
import { DragMarker } from '../map/drag-marker';
import { useFloor } from '../map/floor';
import { useMapEvent } from '../map/map-context';
import { MapHint } from '../map/map-overlay';
import { OnMap } from '../map/on-map';
import { Reveal } from '../map/reveal';
import { confirmDelete } from '../ui/confirm';
import { NumberField, TextField, useField } from '../ui/fields';
import { Fields, PanelForm } from '../ui/panel-form';
import { PositionInput } from '../ui/parsed-input';
import { Terms } from '../ui/terms';
import { useSave } from '../ui/use-save';
import { VenueFields } from '../venues/venue-fields';

const BLANK = { name: '', uuid: null, major: null, minor: null, mac: null, txPower: null, position: null };
const MONOSPACE = { input: { fontFamily: 'var(--mantine-font-family-monospace)', fontSize: 12 } };

function ClickToPlace({ onPlace }: { onPlace: (at: LonLat) => void }): ReactNode {
  useMapEvent('click', ({ lngLat }) => onPlace(lngLat.wrap().toArray()));
  return <MapHint>Click the map to place this beacon</MapHint>;
}

function PositionField({ readOnly }: { readOnly: boolean }): ReactNode {
  const { value, onChange, error } = useField('position');
  const at = value as LonLat | null;
  const place = (position: LonLat | null): undefined => void onChange(position);
  return (
    <>
      <PositionInput label="Position" value={at} error={error} onChange={place} onClear={() => place(null)} />
      <OnMap>
        {!at && !readOnly && <ClickToPlace onPlace={place} />}
        {at && (
          <DragMarker
            at={at}
            label={readOnly ? 'The beacon' : 'Move the beacon'}
            onMove={readOnly ? undefined : place}
          >
            <IconBroadcast size={16} />
          </DragMarker>
        )}
        <Reveal bounds={at && [...at, ...at]} on={at} onlyIfHidden />
      </OnMap>
    </>
  );
}

export function BeaconForm({ beacon, onClose }: { beacon?: Beacon; onClose: () => void }): ReactNode {
  const readOnly = !useCan('beacons:write');
  const [api, invalidate, href, { timeZone }] = [useApi(), useInvalidate(), useAppHref(), useApp()];
  const [floor] = useFloor();
  const zones = useZones().data?.filter(({ beaconIds }) => beacon && beaconIds.includes(beacon.id)) ?? [];
  const form = useForm({
    resolver: zodResolver(beaconInputSchema),
    defaultValues: beacon ?? { ...BLANK, venueId: floor?.venueId ?? null, floor: floor?.level ?? null },
  });
  const remove = useApiMutation('DELETE /beacons/{id}', {
    invalidates: ['/beacons', '/zones'],
    onSuccess: onClose,
  });
  const save = useSave(
    form,
    beacon,
    async (body) => {
      const saved = await (beacon
        ? api('PATCH /beacons/{id}', { params: { id: beacon.id }, body })
        : api('POST /beacons', { body }));
      await invalidate('/beacons');
      return saved;
    },
    onClose,
  );
  const zoneNames = zones.map(({ name }) => name).join(', ');

  function askToDelete({ id, name }: Beacon): void {
    const message = zoneNames ? `It is part of ${zoneNames}.` : 'No zone uses it.';
    confirmDelete({ name, message, onConfirm: () => remove.mutateAsync({ params: { id } }) });
  }

  return (
    <FormProvider {...form}>
      <PanelForm
        title={beacon?.name ?? 'New beacon'}
        kind="beacon"
        dirty={form.formState.isDirty}
        readOnly={readOnly}
        {...save}
        onClose={onClose}
        onDelete={beacon && (() => askToDelete(beacon))}
      >
        <Fields readOnly={readOnly}>
          <TextField name="name" label="Name" placeholder="Main entrance" autoFocus={!beacon} />
          <Divider />
          <TextField
            name="uuid"
            nullable
            label={<Terms>UUID</Terms>}
            styles={MONOSPACE}
            description="Give an iBeacon’s UUID, a MAC address, or both. Any case and separators will do."
          />
          <Group grow gap="xs" align="flex-start">
            <NumberField name="major" label={<Terms>Major</Terms>} placeholder="Any" />
            <NumberField name="minor" label={<Terms>Minor</Terms>} placeholder="Any" />
          </Group>
          <Group grow gap="xs" align="flex-start">
            <TextField name="mac" nullable label={<Terms>MAC address</Terms>} styles={MONOSPACE} />
            <NumberField
              name="txPower"
              label={<Terms>TxPower</Terms>}
              placeholder="-59"
              description={<Terms>Signal strength, in dBm.</Terms>}
            />
          </Group>
          <Divider />
          <PositionField readOnly={readOnly} />
          <VenueFields />
        </Fields>
        {beacon && (
          <Text size="sm" c="dimmed" py="md">
            {beacon.lastHeardAt
              ? `Last heard ${formatTime(beacon.lastHeardAt, timeZone)}. `
              : 'Not heard yet. '}
            {zoneNames ? `Part of ${zoneNames}.` : 'It triggers nothing until it is in a zone. '}
            {!zoneNames && !readOnly && (
              <Anchor
                component={Link}
                prefetch={false}
                inherit
                underline="always"
                href={href('/zones', { zone: 'new', withBeacon: beacon.id })}
              >
                Make a zone of it
              </Anchor>
            )}
          </Text>
        )}
      </PanelForm>
    </FormProvider>
  );
}
