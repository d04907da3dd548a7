'use client';
import {
  ActionIcon,
  Box,
  Button,
  Group,
  Menu,
  Paper,
  SimpleGrid,
  Stack,
  Text,
  Tooltip,
  UnstyledButton,
} from '@mantine/core';
import { IconAlertTriangle, IconCopy, IconTrash } from '@tabler/icons-react';
import { type ReactNode, memo, useMemo } from 'react';
import type { Fence } from '@/lib/model/fence';
import { Fields } from '../ui/panel-form';
import { addStarter, chooseTool, duplicate, removeFence, select } from './draw/actions';
import { SHAPES, SHAPE_TYPES } from './draw/shapes';
import { isTooSmallForGps, measure } from './draw/measure';
import { useEditor, useEditorState } from './draw/store';
import { FenceFields } from './fence-fields';

const FenceCard = memo(function FenceCard(props: { fence: Fence; index: number; readOnly: boolean }) {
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
          Too small for GPS, which is often 10 to 25 m out. Make it larger, or add a beacon.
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

function ShapeButtons(): ReactNode {
  const { update } = useEditor();
  const tool = useEditorState((state) => state.tool);
  return (
    <SimpleGrid cols={4} spacing={6}>
      {SHAPE_TYPES.map((type) => {
        const { label, Icon } = SHAPES[type];
        return (
          <Button
            key={type}
            size="xs"
            h={56}
            px={0}
            variant={tool === type ? 'light' : 'default'}
            aria-label={`Draw a ${label}`}
            aria-pressed={tool === type}
            onClick={() => update((state) => chooseTool(state, type))}
          >
            <Stack gap={5} align="center" component="span" pb={2}>
              <Icon size={18} />
              {label}
            </Stack>
          </Button>
        );
      })}
    </SimpleGrid>
  );
}

export function FenceList({ readOnly }: { readOnly: boolean }): ReactNode {
  const { update } = useEditor();
  const fences = useEditorState((state) => state.fences);
  return (
    <Stack gap={6}>
      <Group justify="space-between">
        <Text size="sm" fw={500}>
          Fences
        </Text>
        {!readOnly && (
          <Menu position="bottom-end">
            <Menu.Target>
              <Button size="compact-xs" variant="subtle" mr={-7}>
                Type one in
              </Button>
            </Menu.Target>
            <Menu.Dropdown>
              {SHAPE_TYPES.map((type) => (
                <Menu.Item key={type} onClick={() => update((state) => addStarter(state, type))}>
                  {SHAPES[type].label}
                </Menu.Item>
              ))}
            </Menu.Dropdown>
          </Menu>
        )}
      </Group>
      {fences.length > 0 && (
        <Stack gap={6} role="list" aria-label="Fences">
          {fences.map((fence, index) => (
            <FenceCard key={index} fence={fence} index={index} readOnly={readOnly} />
          ))}
        </Stack>
      )}
      {fences.length === 0 && !readOnly && (
        <>
          <ShapeButtons />
          <Text size="xs" c="dimmed">
            Choose a shape, then click the map. A Geoline is a tripwire that triggers when it is crossed.
          </Text>
        </>
      )}
    </Stack>
  );
}
