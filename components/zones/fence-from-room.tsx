'use client';
import { Select } from '@mantine/core';
import { type ReactNode, useEffect, useEffectEvent, useMemo, useState } from 'react';
import { useFormContext } from 'react-hook-form';
import type { ZoneFields } from '@/lib/model/zone';
import { featuresBounds } from '../map/bounds';
import { OnMap } from '../map/on-map';
import { Reveal } from '../map/reveal';
import { RoomLayer } from '../venues/room-layer';
import { type Room, fencesOf } from '../venues/rooms';
import { useRooms } from '../venues/use-rooms';
import { commit } from './draw/commit';
import { useEditor, useEditorState } from './draw/store';

/** While the zone has no fence, takes one from a room of the plan. `clicked` is the room that opened the form. */
export function FenceFromRoom({ clicked }: { clicked?: Room }): ReactNode {
  const { update } = useEditor();
  const form = useFormContext<ZoneFields>();
  const isEmpty = useEditorState(({ fences }) => fences.length === 0);
  const isDrawing = useEditorState(({ tool }) => tool !== 'select');
  const rooms = useRooms();
  const [taken, setTaken] = useState<Room>();
  const options = useMemo(
    () =>
      rooms
        .flatMap(({ name }, index) => (name ? { value: `${index}`, label: name } : []))
        .sort((a, b) => a.label.localeCompare(b.label)),
    [rooms],
  );

  function take(room: Room | undefined): void {
    if (!room) return;
    const fences = fencesOf(room);
    if (typeof fences === 'string') return update((state) => ({ ...state, refusal: { reason: fences } }));
    update((state) => commit(state, fences, fences.length === 1 ? 0 : null));
    const edited = { shouldDirty: true };
    if (['', taken?.name].includes(form.getValues('name'))) form.setValue('name', room.name, edited);
    form.setValue('venueId', room.venueId, edited);
    form.setValue('floor', room.floor, edited);
    setTaken(room);
  }
  const takeClicked = useEffectEvent(() => take(clicked));
  // The form empties the editor as it mounts, so this must come after.
  useEffect(() => takeClicked(), [clicked]);

  const bounds = taken && featuresBounds([{ type: 'Feature', properties: {}, geometry: taken.geometry }]);
  return (
    <>
      {isEmpty && rooms.length > 0 && (
        <Select
          size="xs"
          label="Or use a room of the plan"
          description="Click it on the map, or find it by name."
          placeholder="Find a room"
          nothingFoundMessage="No room on this floor has that name"
          searchable
          limit={50}
          data={options}
          value={null}
          onChange={(index) => take(rooms[Number(index ?? -1)])}
        />
      )}
      <OnMap>
        {isEmpty && !isDrawing && rooms.length > 0 && <RoomLayer slot="marks" onPick={take} />}
        {bounds && <Reveal bounds={bounds} on={taken} maxZoom={19} onlyIfHidden />}
      </OnMap>
    </>
  );
}
