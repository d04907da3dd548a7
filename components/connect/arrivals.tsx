'use client';
import { Anchor, Box, Group, Loader, Paper, Stack, Text } from '@mantine/core';
import { IconAlertTriangle, IconCircleCheck } from '@tabler/icons-react';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { useAppHref } from '@/lib/client/app-context';
import { formatAgo, formatDistance, formatPosition, plural } from '@/lib/client/format';
import { useApiQuery } from '@/lib/client/queries';
import type { KnownDevice } from '@/lib/model/device';
import { HOUR_MS } from '@/lib/model/time';

export const POLL_MS = 2_000;
const MOST_SHOWN = 3;

function Row({
  icon,
  title,
  children,
}: {
  icon: ReactNode;
  title: ReactNode;
  children: ReactNode;
}): ReactNode {
  return (
    <Group gap="sm" wrap="nowrap" align="flex-start">
      <Box flex="none" display="flex" mt={1}>
        {icon}
      </Box>
      <Box miw={0} style={{ overflowWrap: 'anywhere' }}>
        <Text size="sm" fw={600}>
          {title}
        </Text>
        <Text size="sm" c="dimmed">
          {children}
        </Text>
      </Box>
    </Group>
  );
}

function whereOf({ position, zones }: KnownDevice): string {
  const facts = [
    zones.length > 0 ? `In ${zones.map(({ name }) => name).join(', ')}` : 'In no zone',
    position && formatPosition([position.lon, position.lat]),
    position?.accuracy && `accurate to ${formatDistance(position.accuracy)}`,
  ];
  return facts.filter(Boolean).join(' · ');
}

/** The latest word from the devices that match `search`, and why any tracker's points were dropped since. */
export function Arrivals({
  search,
  showsDrops = false,
}: {
  search: string;
  showsDrops?: boolean;
}): ReactNode {
  const href = useAppHref();
  const polled = { refetchInterval: POLL_MS };
  const found = useApiQuery(
    'GET /devices',
    { query: { q: search, order: 'recent', limit: MOST_SHOWN } },
    polled,
  );
  const dropped = useApiQuery('GET /dropped-points', undefined, { ...polled, enabled: showsDrops });
  const devices = found.data?.items.filter(({ lastSeenAt }) => lastSeenAt) ?? [];
  const now = Math.max(found.dataUpdatedAt, dropped.dataUpdatedAt);
  const drops = (showsDrops ? (dropped.data?.items ?? []) : []).filter(
    ({ deviceId, receivedAt }) =>
      now - Date.parse(receivedAt) < HOUR_MS &&
      !devices.some((device) => device.deviceId === deviceId && (device.lastSeenAt ?? '') > receivedAt),
  );
  return (
    <Paper component="section" aria-label="Arrivals" withBorder p="md" bg="var(--surface-sunken)">
      <Stack gap="sm">
        {devices.length === 0 && (
          <Row icon={<Loader size={18} />} title="Waiting for the first position">
            It will show here as soon as it arrives.
          </Row>
        )}
        {devices.map((device) => (
          <Row
            key={device.deviceId}
            icon={<IconCircleCheck size={18} color="var(--mantine-color-green-text)" />}
            title={
              <>
                <Anchor
                  inherit
                  underline="always"
                  component={Link}
                  prefetch={false}
                  href={href('/devices', { device: device.deviceId })}
                >
                  {device.alias ?? device.deviceId}
                </Anchor>{' '}
                was seen {formatAgo(device.lastSeenAt ?? now, now)}
              </>
            }
          >
            {whereOf(device)}
          </Row>
        ))}
        {drops.slice(0, MOST_SHOWN).map(({ deviceId, reason, count, receivedAt }) => (
          <Row
            key={deviceId}
            icon={<IconAlertTriangle size={18} color="var(--mantine-color-orange-text)" />}
            title={`A point from ${deviceId || 'an unnamed device'} was dropped ${formatAgo(receivedAt, now)}`}
          >
            {reason.replace(/\.?$/, '.')} {count > 1 && `${plural(count, 'point')} dropped so far.`}
          </Row>
        ))}
      </Stack>
    </Paper>
  );
}
