'use client';
import { type ReactNode, useMemo } from 'react';
import { useZones } from '@/lib/client/zones';
import { zonesBounds } from '../map/bounds';
import { MapView } from '../map/map-view';
import { ZoneLayer } from '../map/zone-layer';
import { Empty, QueryStates } from '../ui/list-states';
import { MapPage, Panel } from '../ui/page';

export function ZonesPage(): ReactNode {
  const zones = useZones();
  const bounds = useMemo(() => zonesBounds(zones.data), [zones.data]);
  const panel = (
    <Panel title="Zones">
      <QueryStates query={zones} empty={<Empty title="No zones yet" />}>
        {(all) => all.map(({ id, name }) => <div key={id}>{name}</div>)}
      </QueryStates>
    </Panel>
  );
  return (
    <MapPage panel={panel}>
      <MapView bounds={bounds}>
        <ZoneLayer zones={zones.data} />
      </MapView>
    </MapPage>
  );
}
