'use client';
import { Box, Button, Group, Text } from '@mantine/core';
import { IconPlus, IconSend } from '@tabler/icons-react';
import { useQueryState } from 'nuqs';
import { type ReactNode, useEffect, useState } from 'react';
import { useApp } from '@/lib/client/app-context';
import { formatCount, formatTime, plural } from '@/lib/client/format';
import { useInfiniteList } from '@/lib/client/queries';
import type { Broadcast } from '@/lib/model/broadcast';
import { ItemLink } from '../ui/item-link';
import { Empty, LoadMore, NoMatches, QueryStates } from '../ui/list-states';
import { Page } from '../ui/page';
import { SearchInput } from '../ui/search-input';
import { CancelButton } from './cancel-button';
import { SendingProgress, StatusBadge } from './status';
import { useDescribeRecipients } from './use-recipients';

function HowFar({ broadcast }: { broadcast: Broadcast }): ReactNode {
  const { status, devices, processed, delivery } = broadcast;
  if (status === 'sending') return <SendingProgress {...broadcast} />;
  if (status === 'scheduled') return `About ${plural(devices, 'device')}`;
  if (status === 'cancelled' && processed === 0) return 'It did not go out';
  return (
    <>
      Handed over for {formatCount(delivery.handedOver)} of {plural(devices, 'device')}
      <Text size="xs" c="dimmed">
        {formatCount(delivery.delivered)} delivered · {formatCount(delivery.shown)} shown ·{' '}
        {formatCount(delivery.opened)} opened
      </Text>
    </>
  );
}

function BroadcastRow({ broadcast, to }: { broadcast: Broadcast; to: string }): ReactNode {
  const { id, title, text, sendAt, urgent } = broadcast;
  const { timeZone } = useApp();
  return (
    <Group component="li" py={10} gap="6px 16px" style={{ borderTop: 'var(--hairline)' }}>
      <Box flex="1 1 280px" miw={0}>
        <Group gap={8} wrap="nowrap">
          <Text size="sm" fw={500} truncate>
            <ItemLink kind="broadcast" id={id}>
              {title || text}
            </ItemLink>
          </Text>
          <StatusBadge broadcast={broadcast} />
        </Group>
        <Text size="xs" c="dimmed">
          {[urgent && 'Urgent', `To ${to}`, formatTime(sendAt, timeZone)].filter(Boolean).join(' · ')}
        </Text>
      </Box>
      <Box w={280} fz="sm">
        <HowFar broadcast={broadcast} />
      </Box>
      <Group w={{ sm: 120 }} justify="flex-end">
        <CancelButton broadcast={broadcast} size="xs" />
      </Group>
    </Group>
  );
}

export function BroadcastList({ onCreate }: { onCreate: () => void }): ReactNode {
  const describe = useDescribeRecipients();
  const [search, setSearch] = useQueryState('q', { defaultValue: '' });
  const [isBusy, setBusy] = useState(false);
  const list = useInfiniteList(
    'GET /broadcasts',
    { query: { limit: 20 } },
    { refetchInterval: isBusy ? 2_000 : 15_000 },
  );
  const isAnySending = list.data?.some(({ status }) => status === 'sending') ?? false;
  if (isAnySending !== isBusy) setBusy(isAnySending);

  // The search is made here, so it needs every page.
  const words = search.trim().toLowerCase();
  const { hasNextPage, isFetching, isError, fetchNextPage } = list;
  useEffect(() => {
    if (words && hasNextPage && !isFetching && !isError) void fetchNextPage();
  }, [words, hasNextPage, isFetching, isError, fetchNextPage]);
  const data = list.data?.filter(({ title, text }) => `${title} ${text}`.toLowerCase().includes(words));

  const empty = words ? (
    <NoMatches onClear={() => setSearch(null)} />
  ) : (
    <Empty
      icon={<IconSend />}
      title="No broadcasts yet"
      description="Send one message, now or later, to a segment, to everyone in a zone, or to all devices."
    >
      <Button size="xs" onClick={onCreate}>
        Write a broadcast
      </Button>
    </Empty>
  );
  return (
    <Page
      title="Broadcasts"
      actions={
        <Button leftSection={<IconPlus size={15} />} onClick={onCreate}>
          New broadcast
        </Button>
      }
    >
      {list.data?.length !== 0 && (
        <SearchInput
          label="Search broadcasts"
          maw={{ xs: 320 }}
          mb="sm"
          value={search}
          onChange={setSearch}
        />
      )}
      <QueryStates query={{ data, error: list.error, refetch: list.refetch }} empty={empty}>
        {(broadcasts) => (
          <Box component="ul" aria-label="Broadcasts" m={0} p={0}>
            {broadcasts.map((broadcast) => (
              <BroadcastRow key={broadcast.id} broadcast={broadcast} to={describe(broadcast)} />
            ))}
          </Box>
        )}
      </QueryStates>
      <LoadMore list={list} />
    </Page>
  );
}
