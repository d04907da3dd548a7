'use client';
import { Alert, Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import { useApiUrl, useInfiniteList } from '@/lib/client/queries';
import { DeviceTable } from '../devices/device-table';
import { DownloadLink } from '../ui/download-link';
import { Empty, LoadMore, QueryStates } from '../ui/list-states';

export function Members({ id, isEdited }: { id?: string; isEdited: boolean }): ReactNode {
  const params = { id: id ?? '' };
  const url = useApiUrl();
  const list = useInfiniteList(
    'GET /segments/{id}/devices',
    { params, query: { limit: 50 } },
    { enabled: Boolean(id) },
  );
  if (!id)
    return <Empty title="Not saved yet" description="Save the segment to list and export its members." />;
  return (
    <Stack gap="xs">
      {isEdited && <Alert color="yellow">These are the members of the segment as it was last saved.</Alert>}
      <QueryStates
        query={list}
        empty={<Empty title="No members" description="No device matches the filters now." />}
      >
        {(devices) => (
          <>
            <DownloadLink href={url('GET /segments/{id}/export', { params })} size="xs" ml="auto">
              Export CSV
            </DownloadLink>
            <DeviceTable devices={devices} />
          </>
        )}
      </QueryStates>
      <LoadMore list={list} />
    </Stack>
  );
}
