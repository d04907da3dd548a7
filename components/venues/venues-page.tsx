'use client';
import { Alert, Anchor, Button } from '@mantine/core';
import { IconBuilding } from '@tabler/icons-react';
import Link from 'next/link';
import { useRouter } from 'next/navigation';
import { useQueryState } from 'nuqs';
import { type ReactNode, useMemo } from 'react';
import { useAppHref, useCan } from '@/lib/client/app-context';
import { plural } from '@/lib/client/format';
import { useAllPages } from '@/lib/client/queries';
import { useModule } from '@/lib/client/use-module';
import { useZones } from '@/lib/client/zones';
import type { Venue } from '@/lib/model/venue';
import { zonesBounds } from '../map/bounds';
import { mainFloor, usePlanBounds } from '../map/floor-switcher';
import { MapView } from '../map/map-view';
import { MapLink } from '../map/on-map';
import { PlaceSearch } from '../map/place-search';
import { usePlanUrl } from '../map/plan-layer';
import { ZoneLayer } from '../map/zone-layer';
import { Empty, NoMatches, QueryStates } from '../ui/list-states';
import { MissingPanel } from '../ui/missing-panel';
import { MapPage, Panel } from '../ui/page';
import { Row, RowList } from '../ui/row-list';
import { SearchInput } from '../ui/search-input';

function NextStep({ venue }: { venue: Venue }): ReactNode {
  const href = useAppHref();
  const floor = mainFloor(venue);
  return (
    <Alert mx="md" mb="sm" flex="none" role="status">
      {venue.name} counts nobody yet.{' '}
      <Anchor
        component={Link}
        prefetch={false}
        href={href('/zones', { floor: floor && `${venue.id}:${floor.level}` })}
        inherit
        underline="always"
      >
        Draw its zones
      </Anchor>
    </Alert>
  );
}

export function VenuesPage(): ReactNode {
  const venues = useAllPages('GET /venues');
  const VenueForm = useModule('venue form', () => import('./venue-form'))?.VenueForm;
  const zones = useZones().data;
  const canEdit = useCan('zones:write');
  const [router, href] = [useRouter(), useAppHref()];
  const [openId, setOpenId] = useQueryState('venue', { history: 'push' });
  const [q, setQ] = useQueryState('q', { defaultValue: '' });
  const planBounds = usePlanBounds(venues.data?.[0] && mainFloor(venues.data[0]), usePlanUrl());
  const bounds = useMemo(() => zonesBounds(zones), [zones]) ?? planBounds;
  const open = venues.data?.find(({ id }) => id === openId);
  const close = (): void => void setOpenId(null);
  const zonesIn = (venue?: Venue): number =>
    zones?.filter(({ venueId }) => venueId === venue?.id).length ?? 0;

  function panel(): ReactNode {
    const isEditing = open || openId === 'new';
    if (isEditing && VenueForm)
      return <VenueForm key={openId} venue={open} zoneCount={zonesIn(open)} onClose={close} />;
    if (openId && venues.data && !isEditing) return <MissingPanel kind="venue" onClose={close} />;
    const add = canEdit && (
      <Button size="xs" onClick={() => setOpenId('new')}>
        New venue
      </Button>
    );
    const empty = (
      <Empty
        icon={<IconBuilding />}
        title="No venues yet"
        description="A venue groups the zones and beacons of one site, floor by floor, over its plans."
      >
        {add}
      </Empty>
    );
    const matches =
      venues.data?.filter(({ name }) => name.toLowerCase().includes(q.trim().toLowerCase())) ?? [];
    const bare = zones && matches.findLast((venue) => zonesIn(venue) === 0);
    return (
      <Panel
        title="Venues"
        onBack={() => router.push(href('/zones'))}
        actions={Boolean(venues.data?.length) && add}
      >
        <QueryStates query={venues} empty={empty}>
          {() => (
            <>
              <SearchInput label="Search venues" value={q} onChange={setQ} px="md" pb="sm" />
              {canEdit && bare && <NextStep venue={bare} />}
              {matches.length === 0 && <NoMatches onClear={() => setQ('')} />}
              <RowList label="Venues" items={matches}>
                {(venue) => (
                  <Row
                    icon={<IconBuilding size={18} color="var(--mantine-color-dimmed)" />}
                    title={venue.name}
                    detail={`${plural(venue.floors.length, 'floor')}${zones ? ` · ${plural(zonesIn(venue), 'zone')}` : ''}`}
                    onClick={() => setOpenId(venue.id)}
                  />
                )}
              </RowList>
            </>
          )}
        </QueryStates>
      </Panel>
    );
  }

  return (
    <MapLink>
      <MapPage panel={panel()}>
        <MapView bounds={bounds} floors={!openId}>
          <ZoneLayer zones={zones} muted />
          <PlaceSearch />
        </MapView>
      </MapPage>
    </MapLink>
  );
}
