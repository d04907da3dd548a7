'use client';
import { Button } from '@mantine/core';
import { IconPolygon } from '@tabler/icons-react';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { useAppHref, useCan } from '@/lib/client/app-context';
import { useApiUrl } from '@/lib/client/queries';
import type { ExportFormat } from '@/lib/model/import';
import { FileMenu, FirstSteps } from '../imports/import-buttons';
import { useImporting } from '../imports/use-importing';
import { Empty, QueryStates } from '../ui/list-states';
import { onDemand } from '../ui/on-demand';
import { Panel } from '../ui/page';
import { type MatchesProps, ZoneMatches } from './zone-matches';

const ZoneImport = onDemand(() => import('./zone-import').then((module) => module.ZoneImport));

export function ZoneList(props: MatchesProps & { onImported: () => void }): ReactNode {
  const { zones, filter, onOpen, onImported } = props;
  const canEdit = useCan('zones:write');
  const [href, apiUrl] = [useAppHref(), useApiUrl()];
  const importing = useImporting(canEdit);
  const exportAs = (format: ExportFormat): string => apiUrl('GET /zones/export', { query: { format } });

  const actions = (
    <>
      <Button component={Link} href={href('/venues')} prefetch={false} size="xs" variant="default">
        Venues
      </Button>
      <FileMenu
        kind="zone"
        onImport={importing.start}
        exports={{ GeoJSON: exportAs('geojson'), KML: exportAs('kml'), CSV: exportAs('csv') }}
      />
      {canEdit && (
        <Button size="xs" onClick={() => onOpen('new')}>
          New zone
        </Button>
      )}
    </>
  );
  const empty = (
    <Empty
      icon={<IconPolygon />}
      title="No zones yet"
      description="A zone is a place that you want to know people have reached: a store, a stage, a gate."
    >
      {importing.start && (
        <FirstSteps addLabel="Draw a zone" onAdd={() => onOpen('new')} onImport={importing.start} />
      )}
    </Empty>
  );

  return (
    <Panel title="Zones" actions={actions}>
      <QueryStates query={{ ...zones, data: zones.isError ? zones.data : filter.zones }} empty={empty}>
        {() => <ZoneMatches {...props} />}
      </QueryStates>
      {importing.dialog && <ZoneImport {...importing.dialog} onImported={onImported} />}
    </Panel>
  );
}
