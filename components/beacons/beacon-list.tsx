'use client';
import { Alert, Button } from '@mantine/core';
import { IconBroadcast } from '@tabler/icons-react';
import type { UseQueryResult } from '@tanstack/react-query';
import { useQueryState } from 'nuqs';
import type { ReactNode } from 'react';
import { useCan } from '@/lib/client/app-context';
import { formatAgo } from '@/lib/client/format';
import { useApiQuery, useApiUrl } from '@/lib/client/queries';
import type { Beacon } from '@/lib/model/beacon';
import { FileMenu, FirstSteps } from '../imports/import-buttons';
import { useImporting } from '../imports/use-importing';
import { Empty, NoMatches, QueryStates } from '../ui/list-states';
import { onDemand } from '../ui/on-demand';
import { Count, Panel } from '../ui/page';
import { Row, RowList } from '../ui/row-list';
import { SearchInput } from '../ui/search-input';
import { describeIdentity, matchesBeacon } from './identity';

const BeaconImport = onDemand(() => import('./beacon-import').then((module) => module.BeaconImport));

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
  const importing = useImporting(canEdit);
  const warnings = useApiQuery('GET /beacons', { query: { limit: 1 } }).data?.warnings;
  const matches =
    beacons.data
      ?.filter((beacon) => matchesBeacon(beacon, q))
      .sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true })) ?? [];

  const actions = (
    <>
      <FileMenu kind="beacon" onImport={importing.start} exports={{ CSV: apiUrl('GET /beacons/export') }} />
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
      {importing.start && (
        <FirstSteps addLabel="Register a beacon" onAdd={() => onOpen('new')} onImport={importing.start} />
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
      {importing.dialog && <BeaconImport {...importing.dialog} />}
    </Panel>
  );
}
