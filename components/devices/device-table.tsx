'use client';
import { Badge, Group, Table, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useApp, useCan } from '@/lib/client/app-context';
import { formatAgo, formatTime } from '@/lib/client/format';
import type { KnownDevice } from '@/lib/model/device';
import { ItemLink } from '../ui/item-link';

const MOST_TAGS = 3;

export function DeviceTable({ devices }: { devices: KnownDevice[] }): ReactNode {
  const { timeZone } = useApp();
  const canLocate = useCan('trails:read');
  return (
    <Table highlightOnHover layout="fixed">
      <Table.Thead>
        <Table.Tr>
          <Table.Th>Device</Table.Th>
          <Table.Th visibleFrom="sm">Tags</Table.Th>
          {canLocate && <Table.Th visibleFrom="xs">Now in</Table.Th>}
          {canLocate && <Table.Th w={130}>Last seen</Table.Th>}
        </Table.Tr>
      </Table.Thead>
      <Table.Tbody>
        {devices.map(({ deviceId, alias, model, tags, zones, lastSeenAt }) => (
          <Table.Tr key={deviceId}>
            <Table.Td>
              <Text size="sm" fw={500} truncate>
                <ItemLink kind="device" id={deviceId}>
                  {alias || deviceId}
                </ItemLink>
              </Text>
              <Text size="xs" c="dimmed" truncate>
                {[alias && deviceId, model].filter(Boolean).join(' · ')}
              </Text>
            </Table.Td>
            <Table.Td visibleFrom="sm">
              <Group gap={4}>
                {tags.slice(0, MOST_TAGS).map((tag) => (
                  <Badge key={tag} color="gray">
                    {tag}
                  </Badge>
                ))}
                {tags.length > MOST_TAGS && `+${tags.length - MOST_TAGS}`}
              </Group>
            </Table.Td>
            {canLocate && (
              <Table.Td visibleFrom="xs">
                <Text size="sm" truncate>
                  {zones.map(({ name }) => name).join(', ') || '–'}
                </Text>
              </Table.Td>
            )}
            {canLocate && (
              <Table.Td title={lastSeenAt ? formatTime(lastSeenAt, timeZone) : undefined}>
                {lastSeenAt ? formatAgo(lastSeenAt) : 'Never'}
              </Table.Td>
            )}
          </Table.Tr>
        ))}
      </Table.Tbody>
    </Table>
  );
}
