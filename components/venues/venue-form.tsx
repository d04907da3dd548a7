'use client';
import { zodResolver } from '@hookform/resolvers/zod';
import { Button, Input, Text, Title } from '@mantine/core';
import { IconPlus } from '@tabler/icons-react';
import { type ReactNode, useRef, useState } from 'react';
import { FormProvider, useForm, useWatch } from 'react-hook-form';
import { useCan } from '@/lib/client/app-context';
import { plural } from '@/lib/client/format';
import { useApi, useApiMutation, useInvalidate } from '@/lib/client/queries';
import { type Plan, type Venue, type VenueFloor, venueInputSchema } from '@/lib/model/venue';
import { mainFloor } from '../map/floor-switcher';
import type { GlMap } from '../map/library';
import { OnMap } from '../map/on-map';
import { confirmDelete } from '../ui/confirm';
import { TextField } from '../ui/fields';
import { Fields, PanelForm } from '../ui/panel-form';
import { useSave } from '../ui/use-save';
import { FloorCard } from './floor-card';
import { floorAt, withShapesPlan } from './floors';
import { PeopleFactor } from './people-factor';
import { PlanEditor, cornersInView } from './plan-editor';

export function VenueForm({
  venue,
  zoneCount,
  onClose,
}: {
  venue?: Venue;
  zoneCount: number;
  onClose: () => void;
}): ReactNode {
  const readOnly = !useCan('zones:write');
  const [api, invalidate] = [useApi(), useInvalidate()];
  const map = useRef<GlMap>(null);
  const form = useForm({
    resolver: zodResolver(venueInputSchema),
    defaultValues: {
      name: venue?.name ?? '',
      floors: venue?.floors ?? [floorAt(0)],
      peoplePerDevice: venue?.peoplePerDevice ?? null,
    },
  });
  const floors = useWatch({ control: form.control, name: 'floors' }) as VenueFloor[];
  const [picked, show] = useState(() => floors.indexOf(mainFloor({ floors }) as VenueFloor));
  const shown = Math.min(picked, floors.length - 1);
  const remove = useApiMutation('DELETE /venues/{id}', {
    invalidates: ['/venues', '/zones', '/beacons'],
    onSuccess: onClose,
  });
  const save = useSave(
    form,
    venue,
    async (body) => {
      const saved = await (venue
        ? api('PATCH /venues/{id}', { params: { id: venue.id }, body })
        : api('POST /venues', { body }));
      await invalidate('/venues');
      return saved;
    },
    onClose,
  );

  const setFloors = (next: VenueFloor[]): void => form.setValue('floors', next, { shouldDirty: true });
  const setPlan = (index: number, plan: Plan | null): void =>
    form.setValue(`floors.${index}.plan`, plan, { shouldDirty: true });

  async function uploadPlan(index: number, body: File): Promise<void> {
    const file = await api('POST /plan-files', { body });
    if (file.type === 'geojson')
      return setFloors(withShapesPlan(form.getValues('floors') as VenueFloor[], index, file));
    const { width, height } = await createImageBitmap(body);
    if (!map.current) throw new Error('A picture can be placed only when the map is showing.');
    const old = floors[index]?.plan;
    const placed = old?.type === 'image' ? old : { corners: cornersInView(map.current, width / height) };
    setPlan(index, { ...placed, type: 'image', fileId: file.id });
  }

  function askToDelete({ id, name }: Venue): void {
    const zones = zoneCount ? ` Its ${plural(zoneCount, 'zone')} will stay, with no venue.` : '';
    confirmDelete({
      name,
      message: `Its floors and plans go with it.${zones}`,
      onConfirm: () => remove.mutateAsync({ params: { id } }),
    });
  }

  const { errors, isDirty } = form.formState;
  return (
    <FormProvider {...form}>
      <PanelForm
        title={venue?.name ?? 'New venue'}
        kind="venue"
        dirty={isDirty}
        readOnly={readOnly}
        {...save}
        onClose={onClose}
        onDelete={venue && (() => askToDelete(venue))}
      >
        <Fields readOnly={readOnly}>
          <TextField name="name" label="Name" placeholder="Town hall" autoFocus={!venue} />
          <PeopleFactor of="venue" id={venue?.id} />
          <div>
            <Title order={2} size="h4">
              Floors
            </Title>
            <Text size="xs" c="dimmed">
              Level 0 is the ground. A plan is a PNG, JPEG or WebP picture, or GeoJSON.
            </Text>
          </div>
          {floors.map((floor, index) => (
            <FloorCard
              key={index}
              index={index}
              floor={floor}
              shown={index === shown}
              onShow={() => show(index)}
              onUpload={(file) => uploadPlan(index, file)}
              onPlan={(plan) => setPlan(index, plan)}
              onRemove={floors.length > 1 ? () => setFloors(floors.toSpliced(index, 1)) : undefined}
            />
          ))}
          <Input.Error>{errors.floors?.root?.message ?? errors.floors?.message}</Input.Error>
          <Button
            variant="default"
            size="xs"
            mr="auto"
            mb="md"
            leftSection={<IconPlus size={14} />}
            onClick={() =>
              setFloors([...floors, floorAt(Math.floor(Math.max(...floors.map(({ level }) => level))) + 1)])
            }
          >
            Add floor
          </Button>
        </Fields>
      </PanelForm>
      <OnMap>
        <PlanEditor
          floor={floors[shown]}
          mapRef={map}
          onChange={readOnly ? undefined : (plan) => setPlan(shown, plan)}
        />
      </OnMap>
    </FormProvider>
  );
}
