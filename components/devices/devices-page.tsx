'use client';
import { Button, Group } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { IconDeviceMobile } from '@tabler/icons-react';
import Link from 'next/link';
import { useQueryState } from 'nuqs';
import type { ReactNode } from 'react';
import { useAppHref, useCan } from '@/lib/client/app-context';
import { useInfiniteList } from '@/lib/client/queries';
import { FileMenu } from '../imports/import-buttons';
import { useImporting } from '../imports/use-importing';
import { Empty, LoadMore, NoMatches, QueryStates } from '../ui/list-states';
import { onDemand } from '../ui/on-demand';
import { Page } from '../ui/page';
import { SearchInput } from '../ui/search-input';
import { DevicePage } from './device-page';
import { DeviceTable } from './device-table';
import { SelectionBar } from './selection-bar';
import { useDeviceSelection } from './use-device-selection';

const DeviceImport = onDemand(() => import('./device-import').then((module) => module.DeviceImport));

function DeviceList(): ReactNode {
  const href = useAppHref();
  const [text, setText] = useQueryState('q', { defaultValue: '' });
  const [q] = useDebouncedValue(text.trim(), 200);
  const list = useInfiniteList('GET /devices', { query: { q, order: 'recent', limit: 50 } });
  const connect = { component: Link, prefetch: false, href: href('/devices/connect') };
  const canEdit = useCan('devices:write');
  const importing = useImporting(canEdit);
  const loaded = list.data ?? [];
  const selection = useDeviceSelection(
    q,
    loaded.map(({ deviceId }) => deviceId),
  );
  const actions = canEdit && (
    <>
      <FileMenu kind="device" onImport={importing.start} exports={{}} />
      <Button {...connect}>Connect a device</Button>
    </>
  );
  const empty = q ? (
    <NoMatches onClear={() => setText(null)} />
  ) : (
    <Empty
      icon={<IconDeviceMobile />}
      title="No devices yet"
      description="A device appears here when it first sends a position. You can also try your campaigns on a simulated one."
    >
      {canEdit && (
        <Button {...connect} size="xs">
          Connect a device
        </Button>
      )}
      <Button component={Link} prefetch={false} href={href('/simulator')} size="xs" variant="default">
        Open the simulator
      </Button>
    </Empty>
  );
  return (
    <Page title="Devices" actions={actions}>
      <Group mb="sm" justify="space-between">
        <SearchInput
          label="Search by id, alias, model or tag"
          w={{ base: '100%', xs: 320 }}
          maxLength={200}
          value={text}
          onChange={setText}
        />
        <SelectionBar
          selection={selection}
          q={q}
          hasMore={list.hasNextPage}
          knownTags={[...new Set(loaded.flatMap(({ tags }) => tags))]}
        />
      </Group>
      <QueryStates query={list} empty={empty}>
        {(devices) => <DeviceTable devices={devices} selection={canEdit ? selection : undefined} />}
      </QueryStates>
      <LoadMore list={list} />
      {importing.dialog && <DeviceImport {...importing.dialog} />}
    </Page>
  );
}

export function DevicesPage(): ReactNode {
  const [deviceId, open] = useQueryState('device', { history: 'push' });
  return deviceId ? (
    <DevicePage key={deviceId} deviceId={deviceId} onBack={() => open(null)} />
  ) : (
    <DeviceList />
  );
}
