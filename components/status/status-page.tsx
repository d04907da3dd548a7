'use client';
import { Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { ApiError } from '@/lib/client/api';
import { errorMessage } from '@/lib/client/errors';
import { formatBytes, formatClock, formatCount } from '@/lib/client/format';
import { useApiQuery } from '@/lib/client/queries';
import type { Status } from '@/lib/model/status';
import { SECTION_WIDTH } from '../settings/sections';
import { QueryStates } from '../ui/list-states';
import { Page } from '../ui/page';
import { BackupRow } from './backup-row';
import { ExportRow } from './export-row';
import { QueueRow } from './queue-row';
import { StatusRow } from './status-row';

const OUT_OF_REACH =
  'For the embedded database, check the free space of DATA_DIR and read postgres.log there. For an external one, check that it is running, has room and can be reached. The server reconnects by itself, and this page keeps asking.';

function DiskRow({ title, disk }: { title: string; disk: Status['databaseDisk'] }): ReactNode {
  const { facts } = disk;
  const free = facts && `${formatBytes(facts.freeBytes)} of ${formatBytes(facts.totalBytes)}`;
  return <StatusRow title={title} verdict={disk} facts={facts && { Free: free, Folder: facts.folder }} />;
}

function DatabaseRow({ database }: Pick<Status, 'database'>): ReactNode {
  const { facts } = database;
  return (
    <StatusRow
      title="Database"
      verdict={database}
      facts={
        facts && {
          Running: `PostgreSQL ${facts.version}, ${facts.isEmbedded ? 'embedded' : 'external'}`,
          Size: formatBytes(facts.bytes),
          Connections: `${formatCount(facts.connections)} of ${formatCount(facts.mostConnections)}`,
        }
      }
    />
  );
}

function OtherRows({ status }: { status: Status }): ReactNode {
  const { databaseDisk, backupDisk, ingest } = status;
  return (
    <>
      <DiskRow title="Database disk" disk={databaseDisk} />
      <BackupRow status={status} />
      {backupDisk && <DiskRow title="Backup disk" disk={backupDisk} />}
      <ExportRow status={status} />
      <StatusRow
        title="Ingest"
        verdict={ingest}
        facts={
          ingest.facts && {
            'Positions a second': formatCount(ingest.facts.observationsPerSecond),
            Waiting: formatCount(ingest.facts.queued),
            'Requests turned away': formatCount(ingest.facts.refusedRequests),
          }
        }
      >
        <Text size="xs" c="dimmed">
          On this server, over the last minute. Beacon readings count as positions.
        </Text>
      </StatusRow>
      <QueueRow name="push" status={status} />
      <QueueRow name="mail" status={status} />
      <QueueRow name="webhooks" status={status} />
    </>
  );
}

export function StatusPage(): ReactNode {
  const [isWriting, setWriting] = useState(false);
  const query = useApiQuery('GET /status', { appId: null }, { refetchInterval: isWriting ? 1_000 : 5_000 });
  const { data: status } = query;
  if (isWriting !== Boolean(status?.backups.facts?.isRunning || status?.exports?.facts?.isRunning))
    setWriting(!isWriting);
  // Without its database the server cannot tell who is asking, so its refusal is all that there is to show.
  const error = query.failureReason ?? query.error;
  const isDown = error instanceof ApiError && error.status === 503;
  return (
    <Page
      title="Status"
      description={`This server and all its apps.${status ? ` Checked at ${formatClock(status.checkedAt)}.` : ''}`}
      width={SECTION_WIDTH}
    >
      {isDown && (
        <StatusRow
          title="Database"
          verdict={{ state: 'wrong', problem: errorMessage(error), advice: OUT_OF_REACH }}
        />
      )}
      {error && status && (
        <Text size="sm" fw={500} py="sm" role="status">
          What follows is from {formatClock(status.checkedAt)}, and may no longer be true.
        </Text>
      )}
      {(status || !isDown) && (
        <QueryStates query={query}>
          {(found) => (
            <>
              {!isDown && <DatabaseRow database={found.database} />}
              <OtherRows status={found} />
            </>
          )}
        </QueryStates>
      )}
    </Page>
  );
}
