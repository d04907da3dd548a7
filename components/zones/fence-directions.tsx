'use client';
import { ActionIcon, Button, Group, Input, TextInput, Tooltip } from '@mantine/core';
import { IconArrowsExchange } from '@tabler/icons-react';
import { type ReactNode, useMemo } from 'react';
import type { Direction, DirectionNames } from '@/lib/model/fence';
import { directionArrows } from '../map/direction-arrows';
import { DirectionLayer } from '../map/direction-layer';
import { OnMap } from '../map/on-map';
import { useField } from '../ui/fields';
import { Fields } from '../ui/panel-form';
import { useEditorState } from './draw/store';

const UNNAMED: DirectionNames = { left_to_right: '', right_to_left: '' };

/** The arrows of the open zone, which follow a drag. */
function Arrows({ names }: { names: DirectionNames }): ReactNode {
  const fences = useEditorState((state) => state.fences);
  const dragged = useEditorState((state) => state.dragged);
  const selected = useEditorState((state) => state.selected);
  const arrows = useMemo(
    () =>
      directionArrows(dragged && selected !== null ? fences.with(selected, dragged) : fences, {
        left_to_right: names.left_to_right || 'left to right',
        right_to_left: names.right_to_left || 'right to left',
      }),
    [fences, dragged, selected, names],
  );
  return <DirectionLayer id="open-zone-arrows" arrows={arrows} />;
}

/** Names for the two ways across the zone's Geolines. */
export function FenceDirections({ readOnly }: { readOnly: boolean }): ReactNode {
  const hasLine = useEditorState(({ fences }) => fences.some(({ type }) => type === 'geoline'));
  const { value, onChange, error } = useField('directionNames');
  if (!hasLine && !value) return null;
  const names: DirectionNames = value ?? UNNAMED;
  const set = (next: DirectionNames): void =>
    onChange(next.left_to_right || next.right_to_left ? next : null);
  const input = (direction: Direction, label: string): ReactNode => (
    <TextInput
      size="xs"
      flex={1}
      aria-label={`Name for ${label.toLowerCase()}`}
      placeholder={label}
      maxLength={40}
      autoComplete="off"
      error={Boolean(error)}
      value={names[direction]}
      onChange={(event) => set({ ...names, [direction]: event.currentTarget.value })}
    />
  );
  return (
    <Fields readOnly={readOnly}>
      <Input.Wrapper
        label="Directions"
        labelElement="div"
        description="The arrows on the map show which is which. Live, campaigns and events use these names."
        error={error}
      >
        <Group gap={6} wrap="nowrap" my={4}>
          {input('left_to_right', 'Left to right')}
          {input('right_to_left', 'Right to left')}
          {!readOnly && value && (
            <Tooltip label="Swap the names">
              <ActionIcon
                aria-label="Swap the names"
                onClick={() =>
                  set({ left_to_right: names.right_to_left, right_to_left: names.left_to_right })
                }
              >
                <IconArrowsExchange size={16} />
              </ActionIcon>
            </Tooltip>
          )}
          {!readOnly && !value && (
            <Button
              size="xs"
              variant="default"
              onClick={() => set({ left_to_right: 'in', right_to_left: 'out' })}
            >
              In and out
            </Button>
          )}
        </Group>
      </Input.Wrapper>
      <OnMap>{!readOnly && <Arrows names={names} />}</OnMap>
    </Fields>
  );
}
