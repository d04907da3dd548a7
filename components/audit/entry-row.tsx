'use client';
import { Box, Button, Group, Paper, Text, UnstyledButton } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { IconChevronDown, IconChevronRight, IconRestore } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { useApp, useCan } from '@/lib/client/app-context';
import { formatTime, plural } from '@/lib/client/format';
import { useApiMutation } from '@/lib/client/queries';
import type { AuditEntry } from '@/lib/model/audit';
import { confirmAction } from '../ui/confirm';
import { notifyDone } from '../ui/notify';
import { ActionBadge } from './action-badge';
import { EntryChanges } from './entry-changes';
import { fieldName, kindName } from './names';

const CONSEQUENCES = {
  zone: 'Campaigns that lost the zone when it was deleted do not get it back.',
  campaign: 'That includes its status, so it starts sending if it was active then.',
};

function Restore({ entry, kind }: { entry: AuditEntry; kind: 'zone' | 'campaign' }): ReactNode {
  const restore = useApiMutation(`POST /${kind}s/{id}/restore`, {
    invalidates: [`/${kind}s`, '/audit'],
    onSuccess: ({ name }) => notifyDone(`Restored ${name}`),
  });
  const { timeZone } = useApp();
  const id = entry.itemId;
  if (!useCan(`${kind}s:write`) || !id || !entry.before) return null;
  const ask = (): void =>
    confirmAction({
      title: `Restore ${entry.name}?`,
      message: `It goes back to how it was just before ${formatTime(entry.timestamp, timeZone)}, which undoes any later changes too. ${CONSEQUENCES[kind]}`,
      confirmLabel: 'Restore',
      onConfirm: () => restore.mutateAsync({ params: { id }, body: { entryId: entry.id } }),
    });
  return (
    <Button size="xs" variant="default" m={8} leftSection={<IconRestore size={15} />} onClick={ask}>
      Restore to before this
    </Button>
  );
}

function titleOf({ name, kind, itemId, after }: AuditEntry): string {
  if (itemId === null) return plural(Number(after?.count), kindName(kind).toLowerCase());
  return name ?? (kind === 'device' ? 'All data on one device' : kindName(kind));
}

function actorOf({ actorType, actorName }: AuditEntry): string {
  if (actorType === 'system') return 'the server';
  return actorType === 'key' ? `the key “${actorName}”` : `${actorName}`;
}

export function EntryRow({ entry }: { entry: AuditEntry }): ReactNode {
  const { action, kind, timestamp, after } = entry;
  const { timeZone } = useApp();
  const [isOpen, { toggle }] = useDisclosure();
  const Chevron = isOpen ? IconChevronDown : IconChevronRight;
  const isCancellation = kind === 'broadcast' && after?.status === 'cancelled';
  const fields =
    action === 'changed' && !isCancellation
      ? Object.keys(after ?? {})
          .map(fieldName)
          .join(', ')
      : '';
  return (
    <Box component="li" style={{ borderTop: 'var(--hairline)' }}>
      <UnstyledButton w="100%" py={10} aria-expanded={isOpen} onClick={toggle}>
        <Group gap="sm" wrap="nowrap">
          <ActionBadge action={isCancellation ? 'cancelled' : action} />
          <Group flex={1} miw={0} gap={0} style={{ columnGap: 12 }}>
            <Box flex="1 1 260px" miw={0}>
              <Text size="sm" fw={500} truncate>
                {titleOf(entry)}
              </Text>
              <Text size="xs" c="dimmed" truncate>
                {[kindName(kind), `by ${actorOf(entry)}`, fields].filter(Boolean).join(' · ')}
              </Text>
            </Box>
            <Text size="xs" c="dimmed">
              {formatTime(timestamp, timeZone)}
            </Text>
          </Group>
          <Chevron size={15} color="var(--mantine-color-dimmed)" />
        </Group>
      </UnstyledButton>
      {isOpen && (
        <Paper bg="var(--surface-sunken)" p={6} mb="sm">
          <EntryChanges entry={entry} />
          {(kind === 'zone' || kind === 'campaign') && <Restore entry={entry} kind={kind} />}
        </Paper>
      )}
    </Box>
  );
}
