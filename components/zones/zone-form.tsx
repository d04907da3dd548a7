'use client';
import { zodResolver } from '@hookform/resolvers/zod';
import { Checkbox, Stack } from '@mantine/core';
import { type ReactNode, useLayoutEffect, useState } from 'react';
import { FormProvider, useForm } from 'react-hook-form';
import { useCan } from '@/lib/client/app-context';
import { useApi, useInvalidate } from '@/lib/client/queries';
import { useStoreZone, useZoneTags } from '@/lib/client/zones';
import { type Zone, type ZoneFields, zoneInputSchema } from '@/lib/model/zone';
import { toRows } from '../devices/profile-fields';
import { useFloor } from '../map/floor';
import { confirmDelete } from '../ui/confirm';
import { TagsField, TextField } from '../ui/fields';
import { Fields, PanelForm } from '../ui/panel-form';
import { useSave } from '../ui/use-save';
import type { Room } from '../venues/rooms';
import { chooseTool, openFences } from './draw/actions';
import { finishPath } from './draw/draw-mode';
import { useEditor, useEditorState } from './draw/store';
import { FenceDirections } from './fence-directions';
import { FenceFromRoom } from './fence-from-room';
import { FenceList } from './fence-list';
import { propertyRowsSchema } from './property-rows';
import { ZoneActions } from './zone-actions';
import { ZoneFolds } from './zone-folds';
import { ZoneUses } from './zone-uses';

// The fences live in the editor, with their undo history, and join the rest on saving.
const formSchema = zoneInputSchema.omit({ fences: true }).extend({ properties: propertyRowsSchema });

interface Props {
  zone?: Zone;
  start: ZoneFields;
  /** The room of a plan that a new zone is made from. */
  room?: Room;
  onClose: () => void;
  onCopy: () => void;
}

export function ZoneForm({ zone, start, room, onClose, onCopy }: Props): ReactNode {
  const readOnly = !useCan('zones:write');
  const [api, invalidate, storeZone, editor, tags] = [
    useApi(),
    useInvalidate(),
    useStoreZone(),
    useEditor(),
    useZoneTags(),
  ];
  const [floor] = useFloor();
  const [{ fences: startFences, ...startValues }] = useState(start);
  const onFloorShown = !zone && !start.venueId && floor && { venueId: floor.venueId, floor: floor.level };
  const form = useForm({
    resolver: zodResolver(formSchema),
    defaultValues: { ...startValues, ...onFloorShown, properties: toRows(startValues.properties) },
  });
  const reshaped = useEditorState(({ past, points }) => past.length + points.length > 0);
  const [fireCampaigns, setFireCampaigns] = useState(false);

  useLayoutEffect(() => {
    editor.update((state) => openFences(state, startFences));
    return () => editor.update((state) => chooseTool(openFences(state, []), 'select'));
  }, [editor, startFences]);

  const save = useSave(
    form,
    zone,
    async (values) => {
      editor.update(finishPath);
      const { fences, points } = editor.get();
      if (points.length > 0)
        throw new Error('Finish the shape that you are drawing, or press Escape to drop it.');
      if (fences.length + values.beaconIds.length === 0)
        throw new Error('Draw at least one fence, or add a beacon.');
      const request = { query: { fireCampaigns }, body: { ...values, fences } };
      const saved = await (zone
        ? api('PATCH /zones/{id}', { ...request, params: { id: zone.id } })
        : api('POST /zones', request));
      storeZone(saved.id, saved);
      return saved;
    },
    onClose,
  );

  function askToDelete({ id, name }: Zone): void {
    async function onConfirm(): Promise<void> {
      await api('DELETE /zones/{id}', { params: { id } });
      onClose();
      storeZone(id, null);
      await invalidate('/campaigns');
    }
    confirmDelete({ name, message: <ZoneUses id={id} />, onConfirm });
  }

  const fireChoice = reshaped && (
    <Checkbox
      size="xs"
      label="Trigger campaigns for devices moved in or out"
      checked={fireCampaigns}
      onChange={(event) => setFireCampaigns(event.currentTarget.checked)}
    />
  );

  return (
    <FormProvider {...form}>
      <PanelForm
        title={zone?.name ?? 'New zone'}
        kind="zone"
        dirty={form.formState.isDirty || reshaped}
        readOnly={readOnly}
        {...save}
        notice={save.notice || fireChoice}
        actions={zone && <ZoneActions id={zone.id} onCopy={onCopy} />}
        onClose={onClose}
        onDelete={zone && (() => askToDelete(zone))}
      >
        <Stack gap="sm" pb="md">
          <Fields readOnly={readOnly}>
            <TextField name="name" label="Name" placeholder="Main stage" autoComplete="off" />
            <TagsField name="tags" label="Tags" placeholder="Add a tag" data={tags} limit={20} />
          </Fields>
          <FenceList readOnly={readOnly} />
          {!readOnly && !zone && <FenceFromRoom clicked={room} />}
          <FenceDirections readOnly={readOnly} />
        </Stack>
        <ZoneFolds saved={zone} readOnly={readOnly} />
      </PanelForm>
    </FormProvider>
  );
}
