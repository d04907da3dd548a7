'use client';
import { ActionIcon, Flex, Group, Kbd, Modal, Table, Text, Tooltip } from '@mantine/core';
import { useDisclosure, useOs, useWindowEvent } from '@mantine/hooks';
import { IconKeyboard } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { MapOverlay } from '../../map/map-overlay';
import { COMMANDS, type Command, commandFor } from './commands';
import { useEditor, useEditorState } from './store';

function useKeyName(): (key?: string) => string {
  const modifier = useOs() === 'macos' ? '⌘' : 'Ctrl';
  return (key = '') => key.replace('Mod', modifier).replaceAll('+', ' ');
}

function CommandButton({
  command,
  onRun,
}: {
  command: Command;
  onRun: (command: Command) => void;
}): ReactNode {
  const enabled = useEditorState((state) => command.enabled?.(state) ?? true);
  const pressed = useEditorState((state) => command.pressed?.(state));
  const keyName = useKeyName();
  const { label, keys, Icon } = command;
  return (
    <Tooltip label={`${label} (${keyName(keys[0])})`} position="right">
      <ActionIcon
        size={30}
        aria-label={label}
        aria-pressed={pressed}
        disabled={!enabled}
        bg={enabled ? undefined : 'transparent'}
        {...(pressed && { variant: 'light', color: 'accent' })}
        onClick={() => onRun(command)}
      >
        {Icon && <Icon size={17} />}
      </ActionIcon>
    </Tooltip>
  );
}

function HelpSheet({ onClose }: { onClose: () => void }): ReactNode {
  const keyName = useKeyName();
  return (
    <Modal opened onClose={onClose} title="Drawing shortcuts">
      <Table verticalSpacing={5} horizontalSpacing={0}>
        <Table.Tbody>
          {COMMANDS.map(({ label, keys }) => (
            <Table.Tr key={label}>
              <Table.Td>{label}</Table.Td>
              <Table.Td>
                <Group gap={6} justify="flex-end">
                  {keys.map((key) => (
                    <Kbd key={key}>{keyName(key)}</Kbd>
                  ))}
                </Group>
              </Table.Td>
            </Table.Tr>
          ))}
        </Table.Tbody>
      </Table>
      <Text size="sm" c="dimmed" mt="sm">
        Drag the small dot on an edge to add a corner. Hold Alt to place a point without snapping.
      </Text>
    </Modal>
  );
}

/** `onDraw` is told when a drawing tool is taken up, so that there can be a zone to draw in. */
export function Toolbar({ onDraw }: { onDraw: () => void }): ReactNode {
  const store = useEditor();
  const [helping, help] = useDisclosure();

  function run(command: Command): void {
    store.update(command.run);
    if (store.get().tool !== 'select') onDraw();
  }

  useWindowEvent('keydown', (event) => {
    const typing =
      event.target instanceof Element &&
      event.target.closest('input, textarea, select, [role=dialog], [role=menu]');
    if (typing) return;
    if (event.key === '?') return help.open();
    const command = commandFor(event);
    if (!command || command.enabled?.(store.get()) === false) return;
    event.preventDefault();
    run(command);
  });

  return (
    <MapOverlay top={58} left={12} p={3}>
      <Flex direction={{ base: 'row', sm: 'column' }} gap={2} role="group" aria-label="Drawing tools">
        {COMMANDS.filter(({ Icon }) => Icon).map((command) => (
          <CommandButton key={command.label} command={command} onRun={run} />
        ))}
        <Tooltip label="Shortcuts (?)" position="right">
          <ActionIcon size={30} aria-label="Shortcuts" onClick={help.open}>
            <IconKeyboard size={17} />
          </ActionIcon>
        </Tooltip>
      </Flex>
      {helping && <HelpSheet onClose={help.close} />}
    </MapOverlay>
  );
}
