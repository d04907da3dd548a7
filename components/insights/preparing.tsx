'use client';
import { Progress } from '@mantine/core';
import { IconHourglass } from '@tabler/icons-react';
import type { UseQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useApiQuery } from '@/lib/client/queries';
import { Empty } from '../ui/list-states';

/** Stands in for a report that waits while the server works through history, as after an upgrade or a restore. */
export function UnlessPreparing({
  query,
  children,
}: {
  query: UseQueryResult;
  children: ReactNode;
}): ReactNode {
  const isWaiting = query.data === undefined || query.isPlaceholderData;
  const { data } = useApiQuery('GET /insights/progress', undefined, {
    enabled: isWaiting && query.isFetching,
    refetchInterval: 1_000,
    gcTime: 0,
  });
  const isPreparing = isWaiting && query.isFetching && data?.isPreparing === true;
  if (!isPreparing) return children;
  const percent = Math.floor(100 * data.share);
  return (
    <div role="status">
      <Empty
        icon={<IconHourglass />}
        title={`Preparing reports: ${percent}%`}
        description="The server is working through this app’s history, as it does after an upgrade or a restore. Campaigns and live counts carry on meanwhile."
      >
        <Progress aria-label="Progress" w={240} size="sm" value={percent} />
      </Empty>
    </div>
  );
}
