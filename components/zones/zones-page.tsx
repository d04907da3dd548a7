'use client';
import { parseAsString, useQueryStates } from 'nuqs';
import { type ReactNode, useDeferredValue, useMemo, useState } from 'react';
import { useCan } from '@/lib/client/app-context';
import { useAllPages } from '@/lib/client/queries';
import { useZones, useZonesSoFar } from '@/lib/client/zones';
import { BeaconLayer } from '../map/beacon-layer';
import { fencesBounds, pointsBounds, zonesBounds } from '../map/bounds';
import { useShowFloorOf } from '../map/floor';
import { MapView } from '../map/map-view';
import { MapLink } from '../map/on-map';
import { PlaceSearch } from '../map/place-search';
import { Reveal } from '../map/reveal';
import { ZoneLayer } from '../map/zone-layer';
import { MissingPanel } from '../ui/missing-panel';
import { MapPage } from '../ui/page';
import { confirmLeave } from '../ui/unsaved-guard';
import type { Room } from '../venues/rooms';
import { EditorContext, createEditorStore } from './draw/store';
import { useEditing } from './use-editing';
import { useZoneFilter } from './use-zone-filter';
import { ZoneList } from './zone-list';

/** `zone` is an id or "new". A new zone may start as a `copy` of another, or `withBeacon`. */
const OPEN = { zone: parseAsString, copy: parseAsString, withBeacon: parseAsString };

export function ZonesPage(): ReactNode {
  const canEdit = useCan('zones:write');
  const zones = useZones();
  const soFar = useZonesSoFar();
  const loaded = zones.data ?? soFar;
  const beacons = useAllPages('GET /beacons').data;
  const filter = useZoneFilter(loaded);
  const editing = useEditing();
  const [editor] = useState(createEditorStore);
  const [{ zone: openId, copy, withBeacon }, setOpen] = useQueryStates(OPEN, { history: 'push' });
  const [ticked, setTicked] = useState<string[]>([]);
  const [imports, setImports] = useState(0);

  const [room, setRoom] = useState<Room>();

  function open(id: string | null, copyOf: string | null = null, fromRoom?: Room): void {
    setRoom(fromRoom);
    void setOpen({ zone: id, copy: copyOf, withBeacon: null });
  }
  const zone = loaded?.find(({ id }) => id === openId);
  useShowFloorOf(zone);
  const editingId = (copy ? zones.data : loaded) && (zone || openId === 'new') ? openId : null;
  // The map waits for every zone, so that it is fitted and filled only once. Editing needs the neighbours too.
  const isFiltered = filter.matches.length !== zones.data?.length;
  const drawn = useDeferredValue(zones.data && (editingId && isFiltered ? zones.data : filter.matches));
  const mapWaits = useDeferredValue(!loaded && !zones.isFetched);
  const bounds = useMemo(() => zonesBounds(drawn), [drawn]);
  const ownBeacons = beacons?.filter(({ id }) => id === withBeacon || zone?.beaconIds.includes(id)) ?? [];
  const openBounds =
    fencesBounds(zone?.fences ?? []) ??
    pointsBounds(ownBeacons.flatMap(({ position }) => (position ? [position] : [])));

  function onSelect(id: string, event: MouseEvent): void {
    if (id === openId) return;
    if (!event.shiftKey || openId || !canEdit) return confirmLeave(() => open(id));
    setTicked(ticked.includes(id) ? ticked.filter((other) => other !== id) : [...ticked, id]);
  }

  function panel(): ReactNode {
    if (editingId && editing) {
      const original = zones.data?.find(({ id }) => id === copy);
      const start = editing.startingValues({ zone, original, beaconId: withBeacon });
      return (
        <editing.ZoneForm
          key={`${editingId} ${copy}`}
          zone={zone}
          start={start}
          room={room}
          onClose={() => open(null)}
          onCopy={() => open('new', editingId)}
        />
      );
    }
    if (openId && zones.data && !editingId) return <MissingPanel kind="zone" onClose={() => open(null)} />;
    return (
      <ZoneList
        zones={zones}
        filter={filter}
        ticked={ticked}
        onTick={setTicked}
        onOpen={open}
        onImported={() => setImports(imports + 1)}
      />
    );
  }

  return (
    <EditorContext value={editor}>
      <MapLink>
        <MapPage panel={panel()}>
          <MapView bounds={bounds} waits={mapWaits}>
            <ZoneLayer
              zones={drawn}
              selectedIds={zone ? [zone.id] : ticked}
              hiddenId={canEdit ? editingId : null}
              muted={Boolean(editingId)}
              onSelect={onSelect}
            />
            <BeaconLayer beacons={beacons} minzoom={14} />
            <Reveal bounds={openBounds} on={openId} maxZoom={18.5} />
            {imports > 0 && <Reveal bounds={bounds} on={imports} />}
            <PlaceSearch />
            {canEdit && editing && !openId && (
              <editing.RoomLayer slot="plans" onPick={(picked) => open('new', null, picked)} />
            )}
            {canEdit && editing && <editing.Toolbar onDraw={() => editingId ?? open('new')} />}
            {canEdit && editing && editingId && loaded && (
              <>
                <editing.DrawLayer zones={loaded} openId={editingId} />
                <editing.DrawHints />
              </>
            )}
          </MapView>
        </MapPage>
      </MapLink>
    </EditorContext>
  );
}
