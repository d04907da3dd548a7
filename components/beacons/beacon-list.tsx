'use client';
import { Alert, Button, Menu } from '@mantine/core';
import { IconBroadcast, IconDownload, IconUpload } from '@tabler/icons-react';
import type { UseQueryResult } from '@tanstack/react-query';
import dynamic from 'next/dynamic';
import { useQueryState } from 'nuqs';
import { type ReactNode, useState } from 'react';
import { useCan } from '@/lib/client/app-context';
import { formatAgo } from '@/lib/client/format';
import { useApiQuery, useApiUrl } from '@/lib/client/queries';
import type { Beacon } from '@/lib/model/beacon';
import { useFileDrop } from '../imports/use-file-drop';
import { Empty, NoMatches, QueryStates } from '../ui/list-states';
import { MoreMenu } from '../ui/more-menu';
import { Count, Panel } from '../ui/page';
import { Row, RowList } from '../ui/row-list';
import { SearchInput } from '../ui/search-input';
import { describeIdentity, matchesBeacon } from './identity';

const BeaconImport = dynamic(() => import('./beacon-import').then((module) => module.BeaconImport), {
  ssr: false,
});

export function BeaconList({
  beacons,
  onOpen,
}: {
  beacons: UseQueryResult<Beacon[]>;
  onOpen: (id: string) => void;
}): ReactNode {
  const canEdit = useCan('beacons:write');
  const apiUrl = useApiUrl();
  const [q, setQ] = useQueryState('q', { defaultValue: '' });
  const [importing, setImporting] = useState<{ file?: File } | null>(null);
  useFileDrop((file) => canEdit && setImporting({ file }));
  const warnings = useApiQuery('GET /beacons', { query: { limit: 1 } }).data?.warnings;
  const matches =
    beacons.data
      ?.filter((beacon) => matchesBeacon(beacon, q))
      .sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true })) ?? [];

  const actions = (
    <>
      <MoreMenu label="Import and export">
        {canEdit && (
          <Menu.Item leftSection={<IconUpload size={15} />} onClick={() => setImporting({})}>
            Import a file
          </Menu.Item>
        )}
        <Menu.Item
          component="a"
          download
          href={apiUrl('GET /beacons/export')}
          leftSection={<IconDownload size={15} />}
        >
          Export as CSV
        </Menu.Item>
      </MoreMenu>
      {canEdit && (
        <Button size="xs" onClick={() => onOpen('new')}>
          New beacon
        </Button>
      )}
    </>
  );
  const empty = (
    <Empty
      icon={<IconBroadcast />}
      title="No beacons yet"
      description="Beacons find people indoors, where GPS cannot. Register each one here, then add it to a zone."
    >
      {canEdit && (
        <>
          <Button size="xs" variant="default" onClick={() => onOpen('new')}>
            Register a beacon
          </Button>
          <Button size="xs" variant="default" onClick={() => setImporting({})}>
            Import a file
          </Button>
        </>
      )}
    </Empty>
  );

  return (
    <Panel title="Beacons" badge={<Count of={beacons.data} />} actions={actions}>
      <QueryStates query={beacons} empty={empty}>
        {() => (
          <>
            <SearchInput label="Search beacons" value={q} onChange={setQ} px="md" pb="sm" />
            {warnings?.map((warning) => (
              <Alert key={warning} color="yellow" mx="md" mb="sm" flex="none">
                {warning}
              </Alert>
            ))}
            {matches.length === 0 && <NoMatches onClear={() => setQ('')} />}
            <RowList label="Beacons" items={matches}>
              {(beacon) => (
                <Row
                  icon={<IconBroadcast size={18} color="var(--mantine-color-teal-text)" />}
                  title={beacon.name}
                  detail={describeIdentity(beacon)}
                  note={beacon.lastHeardAt ? `Heard ${formatAgo(beacon.lastHeardAt)}` : 'Not heard yet'}
                  onClick={() => onOpen(beacon.id)}
                />
              )}
            </RowList>
          </>
        )}
      </QueryStates>
      {importing && (
        <BeaconImport
          file={importing.file}
          onFile={(file) => setImporting({ file })}
          onClose={() => setImporting(null)}
        />
      )}
    </Panel>
  );
}
