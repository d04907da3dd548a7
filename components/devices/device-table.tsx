'use client';
import { Badge, Checkbox, Group, Table, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useApp, useCan } from '@/lib/client/app-context';
import { formatAgo, formatTime } from '@/lib/client/format';
import type { KnownDevice } from '@/lib/model/device';
import { ItemLink } from '../ui/item-link';
import type { DeviceSelection } from './use-device-selection';

const MOST_TAGS = 3;

function Tick({
  label,
  ids,
  selection,
}: {
  label: string;
  ids: string[];
  selection: DeviceSelection;
}): ReactNode {
  const ticked = ids.filter((id) => selection.ids.has(id)).length;
  const isFull = ticked === ids.length;
  const others = (): string[] => [...selection.ids].filter((id) => !ids.includes(id));
  return (
    <Checkbox
      size="xs"
      aria-label={label}
      checked={isFull}
      indeterminate={ticked > 0 && !isFull}
      onChange={() => selection.set(isFull ? others() : [...others(), ...ids])}
    />
  );
}

export function DeviceTable({
  devices,
  selection,
}: {
  devices: KnownDevice[];
  selection?: DeviceSelection;
}): ReactNode {
  const { timeZone } = useApp();
  const canLocate = useCan('trails:read');
  return (
    <Table highlightOnHover layout="fixed">
      <Table.Thead>
        <Table.Tr>
          {selection && (
            <Table.Th w={32}>
              <Tick
                label="Select all shown"
                ids={devices.map(({ deviceId }) => deviceId)}
                selection={selection}
              />
            </Table.Th>
          )}
          <Table.Th>Device</Table.Th>
          <Table.Th visibleFrom="sm">Tags</Table.Th>
          {canLocate && <Table.Th visibleFrom="xs">Now in</Table.Th>}
          {canLocate && <Table.Th w={130}>Last seen</Table.Th>}
        </Table.Tr>
      </Table.Thead>
      <Table.Tbody>
        {devices.map(({ deviceId, alias, model, tags, zones, lastSeenAt }) => (
          <Table.Tr key={deviceId}>
            {selection && (
              <Table.Td>
                <Tick label={`Select ${alias || deviceId}`} ids={[deviceId]} selection={selection} />
              </Table.Td>
            )}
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
