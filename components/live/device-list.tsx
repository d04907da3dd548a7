'use client';
import { Text } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { IconDeviceMobile, IconTag } from '@tabler/icons-react';
import { useRouter } from 'next/navigation';
import type { ReactNode } from 'react';
import { useAppHref } from '@/lib/client/app-context';
import { formatAgo, plural } from '@/lib/client/format';
import { useApiQuery } from '@/lib/client/queries';
import type { LiveZone } from '@/lib/model/live';
import { useFloor } from '../map/floor';
import { Empty, QueryStates } from '../ui/list-states';
import { Row, RowList } from '../ui/row-list';

interface Props {
  search: string;
  zonesById: ReadonlyMap<string, LiveZone>;
  selected: LiveZone | undefined;
  isLive: boolean;
}

export function DeviceList({ search, zonesById, selected, isLive }: Props): ReactNode {
  const [q] = useDebouncedValue(search, 250);
  const [floor] = useFloor();
  const [router, href] = [useRouter(), useAppHref()];
  const devices = useApiQuery(
    'GET /live/devices',
    {
      query: {
        q,
        floor: floor?.level,
        venueId: selected ? undefined : floor?.venueId,
        zoneId: selected?.id,
        limit: 200,
      },
    },
    { keepPrevious: true, refetchInterval: isLive && 3_000, gcTime: 0 },
  );
  const where = selected ? ` in ${selected.name}` : floor ? ' at this venue' : '';
  return (
    <QueryStates query={devices}>
      {({ total, items }) =>
        total === 0 ? (
          <Empty
            icon={<IconDeviceMobile />}
            title={q ? 'No reporting device matches' : `No device is reporting${where}`}
            description="A device is listed from its first position until it has been silent long enough to count as gone."
          />
        ) : (
          <>
            <Text size="xs" c="dimmed" px="md" pb="xs">
              {plural(total, 'device')} reporting{where}
              {total > items.length && `; these are the latest ${items.length}`}
            </Text>
            <RowList
              label="Devices reporting"
              items={items.map((device) => ({ ...device, id: device.deviceId }))}
            >
              {({ id, alias, kind, model, zoneIds, lastSeenAt }) => {
                const zones = zoneIds.flatMap((zoneId) => zonesById.get(zoneId)?.name ?? []).join(', ');
                return (
                  <Row
                    icon={kind === 'tag' ? <IconTag size={16} /> : <IconDeviceMobile size={16} />}
                    title={alias || id}
                    note={formatAgo(lastSeenAt, devices.dataUpdatedAt)}
                    detail={[zones || 'In no zone', kind === 'tag' ? 'Tag' : 'Phone', model, alias && id]
                      .filter(Boolean)
                      .join(' · ')}
                    onClick={() => router.push(href('/devices', { device: id }))}
                  />
                );
              }}
            </RowList>
          </>
        )
      }
    </QueryStates>
  );
}
