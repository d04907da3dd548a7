'use client';
import { Alert, Button, Group, Paper, Stack, Text } from '@mantine/core';
import { IconAlertTriangle, IconBell, IconBellCheck, IconSquarePlus } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { useBranding } from '@/lib/client/branding';
import type { Hereabouts } from '@/lib/sdk';
import { Steps } from '../connect/parts';
import { usePush } from './use-push';

const EXPLANATIONS = {
  unsupported: [
    'This browser has no push',
    'Messages show here only while the page is open. For notifications, use Chrome, Firefox or Edge outside a private tab, or an iPhone with iOS 16.4 or later.',
  ],
  denied: [
    'Notifications are blocked',
    'Tap the icon beside the address and allow Notifications for this site. If the page is on the Home Screen, allow them in the phone’s Settings, under Notifications.',
  ],
} as const;

const WARNING = { color: 'orange', icon: <IconAlertTriangle size={18} /> };

export function PushCard({ sdk }: { sdk: Hereabouts }): ReactNode {
  const productName = useBranding().name;
  const { state, error, turnOn } = usePush(sdk);
  // The location's card says so for both.
  if (state === 'insecure') return null;
  if (state === 'unsupported' || state === 'denied') {
    const [title, text] = EXPLANATIONS[state];
    return (
      <Alert {...WARNING} title={title}>
        {text}
      </Alert>
    );
  }
  if (state === 'not_installed')
    return (
      <Alert
        role="note"
        icon={<IconSquarePlus size={18} />}
        title="For notifications, add this page to the Home Screen"
      >
        <Steps>
          <>Tap Share, then “Add to Home Screen”.</>
          <>Close this tab, and open {productName} from the Home Screen.</>
          <>Tap “Turn on notifications” there.</>
        </Steps>
        <Text size="sm" mt="xs">
          This page’s address carries the pairing over, so do not send it to anyone.
        </Text>
      </Alert>
    );
  if (state === 'on')
    return (
      <Paper withBorder p="md" radius="lg">
        <Group wrap="nowrap" justify="space-between">
          <div>
            <Text fw={600}>Notifications are on</Text>
            <Text size="sm" c="dimmed">
              They can arrive while this page is closed.
            </Text>
          </div>
          <IconBellCheck size={22} color="var(--mantine-color-green-text)" />
        </Group>
      </Paper>
    );
  return (
    <Stack gap="sm">
      {state === 'failed' && (
        <Alert {...WARNING} title="Push could not be turned on">
          {error?.message.replace(/\.?$/, '.')} Messages still show while this page is open.
        </Alert>
      )}
      <Button size="md" leftSection={<IconBell size={18} />} loading={state === 'starting'} onClick={turnOn}>
        Turn on notifications
      </Button>
    </Stack>
  );
}
