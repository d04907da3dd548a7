'use client';
import { Box, Button, Group, Modal, Stack, Text } from '@mantine/core';
import { IconHistory } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { useApp } from '@/lib/client/app-context';
import { formatCount, formatTime } from '@/lib/client/format';
import { useAllPages } from '@/lib/client/queries';
import type { ImportRecord } from '@/lib/model/undo';
import { confirmAction } from '../ui/confirm';
import { Empty, QueryStates } from '../ui/list-states';
import { useUndo } from './undo';

function tally({ created, changed, deleted }: ImportRecord): string {
  return Object.entries({ new: created, changed, deleted })
    .flatMap(([what, count]) => (count > 0 ? `${formatCount(count)} ${what}` : []))
    .join(', ');
}

function Entry({ record, onClose }: { record: ImportRecord; onClose: () => void }): ReactNode {
  const { id, kind, source, filename, actorName, createdAt, undoneAt } = record;
  const { timeZone } = useApp();
  const undo = useUndo();
  const title = source === 'bulk' ? 'Bulk edit' : `Import of ${filename ?? 'a file'}`;

  function ask(): void {
    onClose();
    confirmAction({
      title: source === 'bulk' ? 'Undo this bulk edit?' : 'Undo this import?',
      message: `${title}: ${tally(record)}. The ${kind}s that it added are deleted, and those that it changed or deleted are put back. Edits made since are kept, and so are ${kind}s that are now in use.`,
      confirmLabel: 'Undo',
      onConfirm: () => undo(id),
    });
  }

  return (
    <Group component="li" wrap="nowrap" py="xs" style={{ borderTop: 'var(--hairline)' }}>
      <Box flex={1} miw={0}>
        <Text size="sm" fw={500} truncate>
          {title}
        </Text>
        <Text size="xs" c="dimmed">
          {[tally(record), formatTime(createdAt, timeZone), actorName].filter(Boolean).join(' · ')}
        </Text>
      </Box>
      {undoneAt ? (
        <Text size="xs" c="dimmed">
          Undone
        </Text>
      ) : (
        <Button size="xs" variant="default" flex="none" onClick={ask}>
          Undo
        </Button>
      )}
    </Group>
  );
}

export function ImportHistory({
  kind,
  onClose,
}: {
  kind: ImportRecord['kind'];
  onClose: () => void;
}): ReactNode {
  const records = useAllPages('GET /imports', { query: { kind } }, { gcTime: 0 });
  const empty = (
    <Empty
      icon={<IconHistory />}
      title="Nothing to undo"
      description={`Once a file or a bulk edit has changed your ${kind}s, it is listed here.`}
    />
  );
  return (
    <Modal
      opened
      onClose={onClose}
      title={kind !== 'beacon' ? 'Imports and bulk edits' : 'Imports'}
      size={560}
    >
      <QueryStates query={records} empty={empty}>
        {(items) => (
          <Stack component="ul" gap={0} m={0} p={0}>
            {items.map((record) => (
              <Entry key={record.id} record={record} onClose={onClose} />
            ))}
          </Stack>
        )}
      </QueryStates>
    </Modal>
  );
}
