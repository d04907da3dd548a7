'use client';
import { ActionIcon, Box, Button, Flex, Group, Stack, Text, Tooltip } from '@mantine/core';
import { IconTrash } from '@tabler/icons-react';
import type { ReactNode, SyntheticEvent } from 'react';
import { FormError } from './fields';
import { Panel } from './page';
import { confirmLeave, useUnsavedGuard } from './unsaved-guard';

interface Props {
  title: string;
  /** "zone", for the buttons' names. */
  kind: string;
  dirty: boolean;
  saving: boolean;
  readOnly: boolean;
  actions?: ReactNode;
  /** Above the buttons, always in view. */
  notice?: ReactNode;
  onSubmit: (event: SyntheticEvent) => void;
  onClose: () => void;
  onDelete?: () => void;
  children: ReactNode;
}

/** A form that fills a map page's panel, with its buttons always in view. It needs a FormProvider. */
export function PanelForm(props: Props): ReactNode {
  const { title, kind, dirty, saving, readOnly, actions, notice, onSubmit, onClose, onDelete, children } =
    props;
  useUnsavedGuard(dirty);
  const remove = onDelete && (
    <Tooltip label={`Delete ${kind}`}>
      <ActionIcon aria-label={`Delete ${kind}`} onClick={onDelete}>
        <IconTrash size={16} />
      </ActionIcon>
    </Tooltip>
  );
  return (
    <Panel
      title={title}
      onBack={onClose}
      actions={
        !readOnly && (
          <>
            {actions}
            {remove}
          </>
        )
      }
    >
      <Flex component="form" direction="column" flex={1} mih={0} onSubmit={onSubmit}>
        <Box flex={1} px="md" pt={2} style={{ overflowY: 'auto' }}>
          {children}
        </Box>
        <Stack gap="xs" px="md" py="sm" style={{ borderTop: 'var(--hairline)' }}>
          <FormError />
          {notice}
          <Group gap="xs" justify="flex-end">
            <Text size="xs" c="dimmed" mr="auto">
              {readOnly ? `Your role cannot change ${kind}s` : dirty && 'Not saved yet'}
            </Text>
            <Button variant="default" onClick={() => confirmLeave(onClose)}>
              {readOnly ? 'Close' : 'Cancel'}
            </Button>
            {!readOnly && (
              <Button type="submit" loading={saving}>
                Save {kind}
              </Button>
            )}
          </Group>
        </Stack>
      </Flex>
    </Panel>
  );
}

/** Fields that a role which cannot save may read but not change. */
export function Fields({ readOnly, children }: { readOnly: boolean; children: ReactNode }): ReactNode {
  return (
    <Stack component="fieldset" gap="sm" m={0} p={0} bd={0} miw={0} {...{ disabled: readOnly }}>
      {children}
    </Stack>
  );
}
