'use client';
import { Button, Group, Switch, Table, Text } from '@mantine/core';
import { useIntersection } from '@mantine/hooks';
import { IconPlus, IconUsersGroup } from '@tabler/icons-react';
import { useQueryState } from 'nuqs';
import { type ReactNode, useState } from 'react';
import { useCan } from '@/lib/client/app-context';
import { formatCount } from '@/lib/client/format';
import { useAllPages, useApiQuery } from '@/lib/client/queries';
import { useZonesById } from '@/lib/client/zones';
import { ItemLink } from '../ui/item-link';
import { Empty, NoMatches, QueryStates } from '../ui/list-states';
import { Page } from '../ui/page';
import { SearchInput } from '../ui/search-input';
import { describeSegment } from './describe-segment';

/** Counting reads history, so only the rows in view ask. */
function CountCell({ id }: { id: string }): ReactNode {
  const { ref, entry } = useIntersection();
  const enabled = Boolean(entry?.isIntersecting);
  const { data, error } = useApiQuery(
    'GET /segments/{id}/count',
    { params: { id } },
    { enabled, staleTime: 30_000 },
  );
  return (
    <Table.Td ref={ref} ta="right">
      {data ? formatCount(data.count) : error ? 'Unknown' : '…'}
    </Table.Td>
  );
}

export function SegmentList({ onCreate }: { onCreate: () => void }): ReactNode {
  const segments = useAllPages('GET /segments');
  const zones = useZonesById();
  const [q, setQ] = useQueryState('q', { defaultValue: '' });
  const [withHidden, setWithHidden] = useState(false);
  const all = segments.data ?? [];
  const nestedIds = new Set(all.flatMap(({ segmentIds }) => segmentIds));
  const listed = all.filter(({ id, hidden }) => !hidden || !nestedIds.has(id));
  const matches = listed.filter(
    ({ name, hidden }) => (withHidden || !hidden) && name.toLowerCase().includes(q.trim().toLowerCase()),
  );
  const create = useCan('campaigns:write') && (
    <Button leftSection={<IconPlus size={15} />} onClick={onCreate}>
      New segment
    </Button>
  );
  const empty = (
    <Empty
      icon={<IconUsersGroup />}
      title="No segments yet"
      description="A segment groups devices by where they have been and who they are, such as everyone with 8 visits this week. Campaigns can then target it."
    >
      {create}
    </Empty>
  );
  return (
    <Page title="Segments" actions={all.length > 0 && create}>
      <QueryStates query={segments} empty={empty}>
        {() => (
          <>
            <Group justify="space-between" mb="sm">
              <SearchInput label="Search segments" w={{ base: '100%', xs: 280 }} value={q} onChange={setQ} />
              {listed.some(({ hidden }) => hidden) && (
                <Switch
                  label="Show hidden"
                  checked={withHidden}
                  onChange={() => setWithHidden(!withHidden)}
                />
              )}
            </Group>
            {matches.length === 0 ? (
              <NoMatches onClear={() => setQ(null)} />
            ) : (
              <Table highlightOnHover layout="fixed">
                <Table.Thead>
                  <Table.Tr>
                    <Table.Th>Segment</Table.Th>
                    <Table.Th w={120} ta="right">
                      Devices now
                    </Table.Th>
                  </Table.Tr>
                </Table.Thead>
                <Table.Tbody>
                  {matches.map((segment) => (
                    <Table.Tr key={segment.id}>
                      <Table.Td>
                        <Text size="sm" fw={500} truncate>
                          <ItemLink kind="segment" id={segment.id}>
                            {segment.name}
                          </ItemLink>
                        </Text>
                        <Text size="xs" c="dimmed" truncate>
                          {describeSegment(segment, all, zones).replace(/^./, (letter) =>
                            letter.toUpperCase(),
                          )}
                        </Text>
                      </Table.Td>
                      <CountCell id={segment.id} />
                    </Table.Tr>
                  ))}
                </Table.Tbody>
              </Table>
            )}
            <Text size="xs" c="dimmed" mt="sm">
              A segment counts back from this moment, and Insights by whole days, so their “last 7 days”
              differ a little.
            </Text>
          </>
        )}
      </QueryStates>
    </Page>
  );
}
