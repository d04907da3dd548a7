'use client';
import { useQueryState } from 'nuqs';
import { type ReactNode, useMemo } from 'react';
import { useAllPages } from '@/lib/client/queries';
import { useModule } from '@/lib/client/use-module';
import { useZones } from '@/lib/client/zones';
import { BeaconLayer } from '../map/beacon-layer';
import { pointsBounds, zonesBounds } from '../map/bounds';
import { useShowFloorOf } from '../map/floor';
import { MapView } from '../map/map-view';
import { MapLink } from '../map/on-map';
import { PlaceSearch } from '../map/place-search';
import { Reveal } from '../map/reveal';
import { ZoneLayer } from '../map/zone-layer';
import { MissingPanel } from '../ui/missing-panel';
import { MapPage } from '../ui/page';
import { confirmLeave } from '../ui/unsaved-guard';
import { BeaconList } from './beacon-list';

const LAST_HEARD_REFRESH_MS = 15_000;

export function BeaconsPage(): ReactNode {
  const beacons = useAllPages('GET /beacons', {}, { refetchInterval: LAST_HEARD_REFRESH_MS });
  const BeaconForm = useModule('beacon form', () => import('./beacon-form'))?.BeaconForm;
  const zones = useZones().data;
  const [openId, setOpenId] = useQueryState('beacon', { history: 'push' });
  const open = beacons.data?.find(({ id }) => id === openId);
  useShowFloorOf(open);
  const bounds = useMemo(
    () =>
      beacons.data &&
      (pointsBounds(beacons.data.flatMap(({ position }) => (position ? [position] : []))) ??
        zonesBounds(zones)),
    [beacons.data, zones],
  );
  const close = (): void => void setOpenId(null);

  function panel(): ReactNode {
    const isEditing = open || openId === 'new';
    if (isEditing && BeaconForm) return <BeaconForm key={openId} beacon={open} onClose={close} />;
    if (openId && beacons.data && !isEditing) return <MissingPanel kind="beacon" onClose={close} />;
    return <BeaconList beacons={beacons} onOpen={setOpenId} />;
  }

  return (
    <MapLink>
      <MapPage panel={panel()}>
        <MapView bounds={bounds}>
          <ZoneLayer zones={zones} muted />
          <BeaconLayer
            beacons={beacons.data}
            hiddenId={openId}
            onSelect={(id) => confirmLeave(() => void setOpenId(id))}
          />
          <Reveal bounds={open?.position ? [...open.position, ...open.position] : null} on={openId} />
          <PlaceSearch />
        </MapView>
      </MapPage>
    </MapLink>
  );
}
