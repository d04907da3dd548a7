'use client';
import { Button, Group, Menu, SimpleGrid, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { Terms } from '../ui/terms';
import { addStarter, chooseTool } from './draw/actions';
import { SHAPES, SHAPE_TYPES } from './draw/shapes';
import { useEditor, useEditorState } from './draw/store';
import { FenceCard } from './fence-card';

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
          <Terms>Fences</Terms>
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
