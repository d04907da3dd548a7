'use client';
import { Button } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { IconDeviceMobile } from '@tabler/icons-react';
import Link from 'next/link';
import { useQueryState } from 'nuqs';
import type { ReactNode } from 'react';
import { useAppHref, useCan } from '@/lib/client/app-context';
import { useInfiniteList } from '@/lib/client/queries';
import { Empty, LoadMore, NoMatches, QueryStates } from '../ui/list-states';
import { Page } from '../ui/page';
import { SearchInput } from '../ui/search-input';
import { DevicePage } from './device-page';
import { DeviceTable } from './device-table';

function DeviceList(): ReactNode {
  const href = useAppHref();
  const [text, setText] = useQueryState('q', { defaultValue: '' });
  const [q] = useDebouncedValue(text.trim(), 200);
  const list = useInfiniteList('GET /devices', { query: { q, order: 'recent', limit: 50 } });
  const connect = { component: Link, prefetch: false, href: href('/devices/connect') };
  const canConnect = useCan('devices:write');
  const empty = q ? (
    <NoMatches onClear={() => setText(null)} />
  ) : (
    <Empty
      icon={<IconDeviceMobile />}
      title="No devices yet"
      description="A device appears here when it first sends a position. You can also try your campaigns on a simulated one."
    >
      {canConnect && (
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
    <Page title="Devices" actions={canConnect && <Button {...connect}>Connect a device</Button>}>
      <SearchInput
        label="Search by id, alias, model or tag"
        maw={320}
        mb="sm"
        maxLength={200}
        value={text}
        onChange={setText}
      />
      <QueryStates query={list} empty={empty}>
        {(devices) => <DeviceTable devices={devices} />}
      </QueryStates>
      <LoadMore list={list} />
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
