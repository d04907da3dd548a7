'use client';
import { Alert, Button, Group, Modal, Stack, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useApiMutation, useApiQuery } from '@/lib/client/queries';
import type { CampaignFields } from '@/lib/model/campaign';
import type { KnownDevice } from '@/lib/model/device';
import type { MessageState } from '@/lib/model/message';
import { DevicePicker } from '../devices/device-picker';
import { STATE_LABELS } from '../ledger/words';

const PROGRESS: Record<MessageState, { color: string; meaning?: string }> = {
  waiting: { color: 'yellow' },
  handed_over: { color: 'blue', meaning: 'The phone has not said that it has it.' },
  delivered: {
    color: 'green',
    meaning: 'The phone has it, but has not said that it showed it.',
  },
  shown: { color: 'green', meaning: 'The phone said that it showed it.' },
  opened: { color: 'green', meaning: 'Someone tapped it.' },
  failed: { color: 'red' },
  expired: { color: 'gray' },
};

function TestProgress({ deviceId, id }: { deviceId: string; id: string }): ReactNode {
  const ledger = useApiQuery('GET /messages', { query: { deviceId, limit: 50 } }, { refetchInterval: 1_500 });
  const message = ledger.data?.items.find((each) => each.id === id);
  if (ledger.error) return <Alert color="red">The test cannot be followed. {ledger.error.message}</Alert>;
  if (!message) return <Alert color="gray" role="status" title="Looking for the message…" />;
  const { meaning, color } = PROGRESS[message.state];
  return (
    <Alert role="status" color={color} title={STATE_LABELS[message.state]}>
      {message.reason ?? meaning}
    </Alert>
  );
}

interface Props {
  /** Null while the dialog is closed, which remembers the phone. */
  campaign: (CampaignFields & { id?: string }) | null;
  onClose: () => void;
}

/** Sends the campaign's message to one phone, and follows it. */
export function TestDialog({ campaign, onClose }: Props): ReactNode {
  const [device, setDevice] = useState<KnownDevice | null>(null);
  const send = useApiMutation('POST /campaigns/test', { invalidates: [] });
  if (!campaign) return null;

  function pick(picked: KnownDevice): void {
    send.reset();
    setDevice(picked);
  }

  function close(): void {
    send.reset();
    onClose();
  }

  return (
    <Modal opened title="Send a test" size={480} onClose={close}>
      <Stack gap="sm">
        <Text size="sm">
          Sends the message as typed to one phone, whatever the audience, hours and limits. It counts in no
          report.
        </Text>
        <DevicePicker label={device ? 'Choose another phone' : 'Choose a phone'} onPick={pick} />
        {device && (
          <Text size="sm" style={{ overflowWrap: 'anywhere' }}>
            To <b>{device.alias || device.deviceId}</b>
            {device.model && ` · ${device.model}`}
            {device.permissions.notifications === 'denied' && '. It has refused notifications.'}
          </Text>
        )}
        {send.error && <Alert color="red">{send.error.message}</Alert>}
        {send.data && device && (
          <TestProgress key={send.data.id} deviceId={device.deviceId} id={send.data.id} />
        )}
        {send.data?.notInAudience && (
          <Alert color="yellow" title="Not in the audience">
            The campaign itself would leave this phone out: {send.data.notInAudience}.
          </Alert>
        )}
        <Group justify="flex-end" gap="xs">
          <Button variant="default" onClick={close}>
            Done
          </Button>
          <Button
            disabled={!device}
            loading={send.isPending}
            onClick={() => device && send.mutate({ body: { deviceId: device.deviceId, campaign } })}
          >
            {send.data ? 'Send again' : 'Send test'}
          </Button>
        </Group>
      </Stack>
    </Modal>
  );
}
