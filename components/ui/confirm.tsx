'use client';
import { Alert, Button, Group, Stack, Text } from '@mantine/core';
import { modals } from '@mantine/modals';
import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { errorMessage } from '@/lib/client/errors';

interface Confirmation {
  title: string;
  /** What will happen, and what depends on the thing. */
  message: ReactNode;
  confirmLabel: string;
  cancelLabel?: string;
  color?: string;
  /** The dialog stays open until a returned promise settles, and shows its error. */
  onConfirm: () => unknown;
}

function ConfirmBody(props: Confirmation & { close: () => void }): ReactNode {
  const { message, confirmLabel, cancelLabel = 'Cancel', color, onConfirm, close } = props;
  const action = useMutation({ mutationFn: async () => onConfirm(), onSuccess: close });
  return (
    <Stack>
      <Text size="sm" component="div">
        {message}
      </Text>
      {action.error && <Alert color="red">{errorMessage(action.error)}</Alert>}
      <Group justify="flex-end" gap="xs">
        <Button variant="default" onClick={close} data-autofocus>
          {cancelLabel}
        </Button>
        <Button color={color} loading={action.isPending} onClick={() => action.mutate()}>
          {confirmLabel}
        </Button>
      </Group>
    </Stack>
  );
}

export function confirmAction(confirmation: Confirmation): void {
  const id: string = modals.open({
    title: confirmation.title,
    children: <ConfirmBody {...confirmation} close={() => modals.close(id)} />,
  });
}

export function confirmDelete(props: Pick<Confirmation, 'message' | 'onConfirm'> & { name: string }): void {
  confirmAction({ ...props, title: `Delete ${props.name}?`, confirmLabel: 'Delete', color: 'red' });
}
