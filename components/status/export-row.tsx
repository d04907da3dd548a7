'use client';
import { Button, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { formatCount, formatTime } from '@/lib/client/format';
import { useApiMutation } from '@/lib/client/queries';
import type { Status } from '@/lib/model/status';
import { notifyError } from '../ui/notify';
import { nextOf } from './next-run';
import { StatusRow } from './status-row';

export function ExportRow({ status: { exports, checkedAt } }: { status: Status }): ReactNode {
  const start = useApiMutation('POST /exports', { invalidates: ['/status'], onError: notifyError });
  if (!exports) return null;
  if (!exports.facts) return <StatusRow title="Warehouse export" verdict={exports} />;
  const { last, failure, isRunning } = exports.facts;
  return (
    <StatusRow
      title="Warehouse export"
      verdict={exports}
      facts={{
        'Last good one': last ? formatTime(last.startedAt) : 'None yet',
        Apps: last && formatCount(last.apps),
        Rows: last && formatCount(last.rows),
        'Last failure': failure && formatTime(failure.failedAt),
        Next: nextOf(exports.facts, Date.parse(checkedAt)),
      }}
    >
      <Text size="xs" c="dimmed">
        Each day, the files of every production app are brought up to date.
        {last && ` They are in ${last.folder}, as ${last.format === 'csv' ? 'CSV' : 'Parquet'}.`}
      </Text>
      <Button
        variant="default"
        size="xs"
        w="fit-content"
        loading={start.isPending || isRunning}
        onClick={() => start.mutate({ appId: null })}
      >
        Export now
      </Button>
    </StatusRow>
  );
}
