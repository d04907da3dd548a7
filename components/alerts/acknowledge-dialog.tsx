'use client';
import { Button, Group, Modal, Text, Textarea } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { plural } from '@/lib/client/format';
import { useApiMutation } from '@/lib/client/queries';
import type { Alert } from '@/lib/model/alert';

export interface Acknowledging {
  kind: 'incident' | 'alert';
  items: Pick<Alert, 'id' | 'title' | 'text'>[];
}

export function AcknowledgeDialog({
  kind,
  items,
  onClose,
}: Acknowledging & { onClose: () => void }): ReactNode {
  const [note, setNote] = useState('');
  const [isLate, setIsLate] = useState(false);
  const acknowledge = useApiMutation(`POST /${kind}s/acknowledge`, {
    invalidates: ['/alerts', '/incidents'],
    onSuccess({ count }) {
      // The first to acknowledge stays on record, so this note was not kept.
      if (count === 0 && note) setIsLate(true);
      else onClose();
    },
  });
  const only = items.length === 1 ? items[0] : undefined;
  return (
    <Modal
      opened
      onClose={onClose}
      closeOnClickOutside={!note}
      title={`Acknowledge ${only ? `“${only.title}”` : plural(items.length, kind)}`}
    >
      <form
        onSubmit={(event) => {
          event.preventDefault();
          acknowledge.mutate({ body: { ids: items.map(({ id }) => id), note } });
        }}
      >
        {only && (
          <Text size="sm" mb="sm">
            {only.text}
          </Text>
        )}
        <Textarea
          label="Note"
          description="Optional: what was done about it."
          data-autofocus
          rows={3}
          maxLength={2_000}
          value={note}
          onChange={(event) => setNote(event.currentTarget.value)}
          error={
            isLate
              ? 'Someone has acknowledged this already, so your note was not saved.'
              : acknowledge.error?.message
          }
        />
        <Group justify="flex-end" gap="xs" mt="md">
          <Button variant="default" onClick={onClose}>
            Cancel
          </Button>
          <Button type="submit" loading={acknowledge.isPending}>
            Acknowledge
          </Button>
        </Group>
      </form>
    </Modal>
  );
}
