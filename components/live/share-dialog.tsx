'use client';
import { Button, Group, Modal, Stack, Text, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useApp } from '@/lib/client/app-context';
import { formatDate } from '@/lib/client/format';
import { useAllPages, useApiMutation } from '@/lib/client/queries';
import { useFloor } from '../map/floor';
import { confirmAction } from '../ui/confirm';
import { CopyField } from '../ui/copy-field';
import { QueryStates } from '../ui/list-states';

export function ShareDialog({ onClose }: { onClose: () => void }): ReactNode {
  const { timeZone } = useApp();
  const [floor] = useFloor();
  const [name, setName] = useState('');
  const links = useAllPages('GET /share-links');
  const create = useApiMutation('POST /share-links', { onSuccess: () => setName('') });
  const revoke = useApiMutation('DELETE /share-links/{id}');
  const made = links.data?.some(({ id }) => id === create.data?.id) ? create.data : undefined;
  return (
    <Modal opened onClose={onClose} title="Share the live counts" size="md">
      <Stack>
        <Text size="sm" c="dimmed">
          Anyone with a link sees this app’s zones, plans and counts, without signing in. They never see a
          device.
        </Text>
        <form
          onSubmit={(event) => {
            event.preventDefault();
            create.mutate({ body: { name } });
          }}
        >
          <Group gap="xs" align="flex-start" wrap="nowrap">
            <TextInput
              flex={1}
              aria-label="Who the link is for"
              placeholder="Who it is for, such as Gate screen"
              data-autofocus
              required
              maxLength={200}
              value={name}
              onChange={(event) => setName(event.currentTarget.value)}
              error={create.error?.message}
            />
            <Button type="submit" loading={create.isPending}>
              Create link
            </Button>
          </Group>
        </form>
        {made && (
          <CopyField
            label={`Link for ${made.name}`}
            description="Copy it now. It is not shown again."
            value={made.url + (floor ? `&floor=${floor.venueId}:${floor.level}` : '')}
          />
        )}
        <QueryStates query={links}>
          {(all) =>
            all.map(({ id, name, createdAt }) => (
              <Group key={id} gap="xs" wrap="nowrap" pt="sm" style={{ borderTop: 'var(--hairline)' }}>
                <Text size="sm" fw={500} truncate flex={1}>
                  {name}
                </Text>
                <Text size="xs" c="dimmed">
                  {formatDate(createdAt, timeZone)}
                </Text>
                <Button
                  size="compact-sm"
                  variant="subtle"
                  color="red"
                  aria-label={`Revoke ${name}`}
                  onClick={() =>
                    confirmAction({
                      title: `Revoke the link for ${name}?`,
                      message: 'Every screen that is showing it goes blank at once.',
                      confirmLabel: 'Revoke',
                      color: 'red',
                      onConfirm: () => revoke.mutateAsync({ params: { id } }),
                    })
                  }
                >
                  Revoke
                </Button>
              </Group>
            ))
          }
        </QueryStates>
      </Stack>
    </Modal>
  );
}
