'use client';
import { Badge, Box, Card, Group, Text } from '@mantine/core';
import { IconChevronRight } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { formatCount, plural } from '@/lib/client/format';
import { type Webhook, type WebhookHealth, isFailing } from '@/lib/model/webhook';
import { EVENT_NAMES } from './event-names';

export function HealthBadge({ webhook, health }: { webhook?: Webhook; health?: WebhookHealth }): ReactNode {
  const { pending = 0, failed = 0, lastAttempt } = health ?? {};
  if (webhook?.enabled === false) return <Badge color={webhook.disabledReason ? 'red' : 'gray'}>Off</Badge>;
  if (isFailing(health))
    return <Badge color="red">{pending > 0 ? `Failing, ${formatCount(pending)} waiting` : 'Failing'}</Badge>;
  if (failed > 0) return <Badge color="orange">{formatCount(failed)} failed</Badge>;
  return (
    <Badge color={lastAttempt ? 'green' : 'gray'}>{lastAttempt ? 'Delivering' : 'Nothing sent yet'}</Badge>
  );
}

/** Only the host is shown, since the rest of an address is often a credential. */
export function describeWebhook({ url, format, events }: Webhook): string {
  const what =
    events.length > 3
      ? plural(events.length, 'kind of event', 'kinds of event')
      : events.map((type) => EVENT_NAMES[type]).join(', ');
  return [new URL(url).host, format === 'colocator' && 'Colocator format', what].filter(Boolean).join(' · ');
}

export function WebhookRow(props: {
  name: string;
  detail: string;
  badge: ReactNode;
  onClick: () => void;
}): ReactNode {
  return (
    <Card component="button" ta="left" style={{ cursor: 'pointer' }} p="sm" w="100%" onClick={props.onClick}>
      <Group wrap="nowrap" gap="sm" w="100%">
        <Box flex={1} miw={0}>
          <Text size="sm" fw={600} truncate>
            {props.name}
          </Text>
          <Text size="xs" c="dimmed" truncate>
            {props.detail}
          </Text>
        </Box>
        {props.badge}
        <IconChevronRight size={16} color="var(--mantine-color-dimmed)" />
      </Group>
    </Card>
  );
}
