'use client';
import { ActionIcon, Box, Group, Paper, Text, Tooltip, UnstyledButton } from '@mantine/core';
import { IconAlertTriangle, IconCopy, IconTrash } from '@tabler/icons-react';
import { memo, useMemo } from 'react';
import { formatDistance } from '@/lib/client/format';
import type { Fence } from '@/lib/model/fence';
import { Fields } from '../ui/panel-form';
import { duplicate, removeFence, select } from './draw/actions';
import { NARROWEST_FOR_GPS_METERS, isTooSmallForGps, measure } from './draw/measure';
import { SHAPES } from './draw/shapes';
import { useEditor, useEditorState } from './draw/store';
import { FenceFields } from './fence-fields';

export const FenceCard = memo(function FenceCard(props: { fence: Fence; index: number; readOnly: boolean }) {
  const { fence, index, readOnly } = props;
  const { update } = useEditor();
  const selected = useEditorState((state) => state.selected === index);
  const { label, Icon } = SHAPES[fence.type];
  const [size, tooSmall] = useMemo(() => [measure(fence), isTooSmallForGps(fence)], [fence]);
  const buttons = [
    { name: 'Duplicate fence', Icon: IconCopy, act: () => update((state) => duplicate(state, fence)) },
    { name: 'Remove fence', Icon: IconTrash, act: () => update((state) => removeFence(state, index)) },
  ];
  return (
    <Paper
      withBorder
      role="listitem"
      px="xs"
      py={8}
      style={selected ? { borderColor: 'var(--mantine-primary-color-5)' } : undefined}
    >
      <Group gap={0} wrap="nowrap">
        <UnstyledButton
          flex={1}
          miw={0}
          aria-expanded={selected}
          onClick={() => update((state) => select(state, selected ? null : index))}
        >
          <Group gap={10} wrap="nowrap" component="span">
            <Icon size={18} color="var(--mantine-color-anchor)" />
            <Box component="span" miw={0}>
              <Text span display="block" size="sm" fw={500}>
                {label}
              </Text>
              <Text span display="block" size="xs" c="dimmed" truncate>
                {size}
              </Text>
            </Box>
          </Group>
        </UnstyledButton>
        {selected &&
          !readOnly &&
          buttons.map(({ name, Icon, act }) => (
            <Tooltip key={name} label={name}>
              <ActionIcon aria-label={name} onClick={act}>
                <Icon size={15} />
              </ActionIcon>
            </Tooltip>
          ))}
      </Group>
      {tooSmall && (
        <Group gap={6} mt={6} wrap="nowrap" align="flex-start" c="yellow" fz="xs">
          <IconAlertTriangle size={15} />
          Too small for GPS, which is often up to {formatDistance(NARROWEST_FOR_GPS_METERS)} out. Make it
          larger, or add a beacon.
        </Group>
      )}
      {selected && (
        <Box mt={8} mb={2}>
          <Fields readOnly={readOnly}>
            <FenceFields fence={fence} index={index} />
          </Fields>
        </Box>
      )}
    </Paper>
  );
});
