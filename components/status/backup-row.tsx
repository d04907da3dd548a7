'use client';
import { Button, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { formatBytes, formatDuration, formatTime, plural } from '@/lib/client/format';
import { useApiMutation } from '@/lib/client/queries';
import type { Status } from '@/lib/model/status';
import { notifyError } from '../ui/notify';
import { nextOf } from './next-run';
import { StatusRow } from './status-row';

export function BackupRow({ status: { backups, checkedAt } }: { status: Status }): ReactNode {
  const start = useApiMutation('POST /backups', { invalidates: ['/status'], onError: notifyError });
  const { facts } = backups;
  if (!facts) return <StatusRow title="Backups" verdict={backups} />;
  const { last, failure, everyHours, keep, isRunning } = facts;
  return (
    <StatusRow
      title="Backups"
      verdict={backups}
      facts={{
        'Last good one': last ? formatTime(last.startedAt) : 'None yet',
        Size: last && formatBytes(last.bytes),
        Checked: last && 'Read back whole',
        'Last failure': failure && formatTime(failure.failedAt),
        Next: nextOf(facts, Date.parse(checkedAt)),
      }}
    >
      <Text size="xs" c="dimmed">
        One is written every {formatDuration(everyHours * 3_600).replace(/^1 (?=\w+$)/, '')}, and the folder
        keeps {plural(keep, 'backup')}, counting those started here.
        {last &&
          ` The last was written to ${last.file}${last.isHere ? '' : ', where this server does not find it'}.`}
      </Text>
      <Button
        variant="default"
        size="xs"
        w="fit-content"
        loading={start.isPending || isRunning}
        onClick={() => start.mutate({ appId: null })}
      >
        Back up now
      </Button>
    </StatusRow>
  );
}
