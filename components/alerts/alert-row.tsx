'use client';
import { Anchor, Box, Button, Group, Text, ThemeIcon } from '@mantine/core';
import { IconCheck } from '@tabler/icons-react';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { useApp, useAppHref } from '@/lib/client/app-context';
import { formatMoment, formatTime } from '@/lib/client/format';
import type { Alert } from '@/lib/model/alert';
import { STYLES } from './styles';

export function AlertRow({ alert, onAcknowledge }: { alert: Alert; onAcknowledge?: () => void }): ReactNode {
  const [{ timeZone }, href] = [useApp(), useAppHref()];
  const { title, text, timestamp, zoneId, zoneName, ruleName, acknowledgedAt, acknowledgedBy, note } = alert;
  const { color, label, Icon } = acknowledgedAt
    ? { color: 'gray', label: 'Acknowledged', Icon: IconCheck }
    : STYLES[alert.style];
  return (
    <Group
      component="li"
      gap="sm"
      py="sm"
      align="flex-start"
      wrap="nowrap"
      style={{ borderTop: 'var(--hairline)' }}
    >
      <ThemeIcon variant="light" color={color} radius="xl" role="img" aria-label={label}>
        <Icon size={16} />
      </ThemeIcon>
      <Group flex={1} miw={0} gap="xs" align="flex-start">
        <Box flex="1 1 16rem" miw={0} style={{ overflowWrap: 'anywhere' }}>
          <Text size="sm" fw={600}>
            {title}
          </Text>
          <Text size="sm">{text}</Text>
          <Text size="xs" c="dimmed" mt={2}>
            {formatMoment(timestamp, timeZone)} ·{' '}
            <Anchor
              component={Link}
              prefetch={false}
              href={href('/live', { zone: zoneId })}
              inherit
              c="inherit"
              underline="always"
            >
              {zoneName}
            </Anchor>
            {ruleName !== title && ` · ${ruleName}`}
            {alert.type === 'post_to_callback_url' && ' · Callback'}
          </Text>
          {acknowledgedAt && (
            <Text size="xs" mt={6}>
              <Text span inherit c="dimmed">
                Acknowledged {acknowledgedBy && `by ${acknowledgedBy} `}on{' '}
                {formatTime(acknowledgedAt, timeZone)}
              </Text>
              {note && ` “${note}”`}
            </Text>
          )}
        </Box>
        {!acknowledgedAt && onAcknowledge && (
          <Button variant="default" size="xs" onClick={onAcknowledge}>
            Acknowledge
          </Button>
        )}
      </Group>
    </Group>
  );
}
