'use client';
import { Button, Group, Modal, Text, Textarea } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { plural } from '@/lib/client/format';
import { useApiMutation } from '@/lib/client/queries';
import type { Alert } from '@/lib/model/alert';

export function AcknowledgeDialog({ alerts, onClose }: { alerts: Alert[]; onClose: () => void }): ReactNode {
  const [note, setNote] = useState('');
  const acknowledge = useApiMutation('POST /alerts/acknowledge', { onSuccess: onClose });
  const only = alerts.length === 1 ? alerts[0] : undefined;
  return (
    <Modal
      opened
      onClose={onClose}
      closeOnClickOutside={!note}
      title={`Acknowledge ${only ? `“${only.title}”` : plural(alerts.length, 'alert')}`}
    >
      <form
        onSubmit={(event) => {
          event.preventDefault();
          acknowledge.mutate({ body: { ids: alerts.map(({ id }) => id), note } });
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
          error={acknowledge.error?.message}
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
