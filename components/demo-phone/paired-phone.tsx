'use client';
import { Badge, Box, Button, Code, Group, Stack, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import { useHasLetterhead } from '@/lib/client/branding';
import { formatClock } from '@/lib/client/format';
import type { Status } from '@/lib/sdk';
import { Splash } from '../shell/splash';
import { DocumentTitle } from '../ui/document-title';
import { Fold } from '../ui/fold';
import { Letterhead, Logo } from '../ui/logo';
import { Campaigns, Messages } from './lists';
import { LocationCard } from './location-card';
import { closeMailbox } from './page-mail';
import { PushCard } from './push-card';
import { useSdk } from './use-sdk';
import type { Pairing } from './worker/mailbox';

const STATUSES: Record<Status, [label: string, color: string]> = {
  disabled: ['Not connected', 'gray'],
  connecting: ['Connecting', 'gray'],
  online: ['Online', 'green'],
  offline: ['Offline', 'orange'],
  refused: ['Refused', 'red'],
};

export function PairedPhone({ pairing, onUnpair }: { pairing: Pairing; onUnpair: () => void }): ReactNode {
  const running = useSdk(pairing);
  const hasLetterhead = useHasLetterhead();
  if (!running) return <Splash />;
  const { sdk, isSharing, error } = running;
  const [label, color] = STATUSES[sdk.status];
  const log = sdk.debugLog().map(({ timestamp, message }) => `${formatClock(timestamp)} ${message}`);
  async function unpair(): Promise<void> {
    await Promise.allSettled([sdk.forget(), closeMailbox()]);
    onUnpair();
  }
  return (
    <Box component="main" mih="100dvh" bg="var(--surface-sunken)">
      <DocumentTitle>Demo phone</DocumentTitle>
      <Stack maw={440} mx="auto" p="md" gap="lg">
        <Letterhead height={28} mostWidth={200} mb={-8} />
        <Group gap="sm" wrap="nowrap">
          {!hasLetterhead && <Logo height={32} isNamed />}
          <Box flex={1} miw={0}>
            <Title order={1} size="h2" lineClamp={1}>
              {pairing.appName}
            </Title>
            <Text size="xs" c="dimmed">
              {sdk.profile.alias ?? 'Demo phone'}
            </Text>
          </Box>
          <Badge color={color} size="lg" flex="none">
            {label}
          </Badge>
        </Group>
        <LocationCard {...running} />
        {error?.code !== 'unauthorised' && <PushCard sdk={sdk} />}
        <Messages sdk={sdk} appName={pairing.appName} />
        {isSharing && <Campaigns sdk={sdk} />}
        <div>
          <Fold title="Debug log">
            <Code block fz={12} mah={240} tabIndex={0} style={{ whiteSpace: 'pre-wrap' }}>
              {log.reverse().join('\n') || 'Nothing yet.'}
            </Code>
          </Fold>
          <Button variant="default" fullWidth onClick={unpair}>
            Unpair this phone
          </Button>
        </div>
      </Stack>
    </Box>
  );
}
