'use client';
import { Button, Menu } from '@mantine/core';
import { IconDownload, IconPolygon, IconUpload } from '@tabler/icons-react';
import dynamic from 'next/dynamic';
import Link from 'next/link';
import { type ReactNode, useState } from 'react';
import { useAppHref, useCan } from '@/lib/client/app-context';
import { useApiUrl } from '@/lib/client/queries';
import { useFileDrop } from '../imports/use-file-drop';
import { Empty, QueryStates } from '../ui/list-states';
import { MoreMenu } from '../ui/more-menu';
import { Panel } from '../ui/page';
import { type MatchesProps, ZoneMatches } from './zone-matches';

const ZoneImport = dynamic(() => import('./zone-import').then((module) => module.ZoneImport), { ssr: false });

const EXPORTS = [
  ['geojson', 'GeoJSON'],
  ['kml', 'KML'],
  ['csv', 'CSV'],
] as const;

export function ZoneList(props: MatchesProps & { onImported: () => void }): ReactNode {
  const { zones, filter, onOpen, onImported } = props;
  const canEdit = useCan('zones:write');
  const [href, apiUrl] = [useAppHref(), useApiUrl()];
  const [importing, setImporting] = useState<{ file?: File } | null>(null);
  useFileDrop((file) => canEdit && setImporting({ file }));

  const actions = (
    <>
      <Button component={Link} href={href('/venues')} prefetch={false} size="xs" variant="default">
        Venues
      </Button>
      <MoreMenu label="Import and export">
        {canEdit && (
          <Menu.Item leftSection={<IconUpload size={15} />} onClick={() => setImporting({})}>
            Import a file
          </Menu.Item>
        )}
        {EXPORTS.map(([format, name]) => (
          <Menu.Item
            key={format}
            component="a"
            download
            href={apiUrl('GET /zones/export', { query: { format } })}
            leftSection={<IconDownload size={15} />}
          >
            Export all as {name}
          </Menu.Item>
        ))}
      </MoreMenu>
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
      {canEdit && (
        <>
          <Button size="xs" variant="default" onClick={() => onOpen('new')}>
            Draw a zone
          </Button>
          <Button size="xs" variant="default" onClick={() => setImporting({})}>
            Import a file
          </Button>
        </>
      )}
    </Empty>
  );

  return (
    <Panel title="Zones" actions={actions}>
      <QueryStates query={{ ...zones, data: zones.isError ? zones.data : filter.zones }} empty={empty}>
        {() => <ZoneMatches {...props} />}
      </QueryStates>
      {importing && (
        <ZoneImport
          file={importing.file}
          onFile={(file) => setImporting({ file })}
          onClose={() => setImporting(null)}
          onImported={onImported}
        />
      )}
    </Panel>
  );
}
