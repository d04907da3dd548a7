'use client';
import { useEffect, useEffectEvent, useMemo } from 'react';
import { BoundsIndex } from '@/lib/geo/bounds-index';
import type { Fence, LonLat } from '@/lib/model/fence';
import { isOnFloor, useFloor } from '../../map/floor';
import { useMap, useMapEvent } from '../../map/map-context';
import { REACH_PIXELS, shifted } from '../../map/screen';
import { type MapZone, placeZone } from '../../map/zone-features';
import { attachDraw } from './attach-draw';
import { useEditor } from './store';

/** Zoomed far out, hundreds of zones are within reach and snapping to one would be an accident. */
const MOST_NEIGHBOURS = 12;

/** Lets the pointer edit the open zone's fences. No other zone is in the draw layer. */
export function DrawLayer({ zones, openId }: { zones: MapZone[]; openId: string }): null {
  const handle = useMap();
  const { map } = handle;
  const store = useEditor();
  const [floor] = useFloor();
  const index = useMemo(
    () =>
      new BoundsIndex(
        zones.filter((zone) => zone.id !== openId && isOnFloor(zone, floor)).flatMap(placeZone),
      ),
    [zones, openId, floor],
  );
  const neighboursAt = useEffectEvent((at: LonLat): Fence[] => {
    const corner = (pixels: number): LonLat => shifted(at, [pixels, pixels], map.getZoom());
    const near = index.search(...corner(-REACH_PIXELS), ...corner(REACH_PIXELS));
    return near.length > MOST_NEIGHBOURS ? [] : near.flatMap(({ zone }) => zone.fences);
  });

  function noteScreen(): void {
    const [southWest, northEast] = map.getBounds().toArray();
    store.update((state) => ({
      ...state,
      screen: { zoom: map.getZoom(), bounds: [...southWest, ...northEast] },
    }));
  }
  useMapEvent('moveend', noteScreen);
  const onAttach = useEffectEvent(noteScreen);
  useEffect(() => {
    if (!handle.live) return;
    onAttach();
    return attachDraw(handle, store, (at) => neighboursAt(at));
  }, [handle, store]);
  return null;
}
