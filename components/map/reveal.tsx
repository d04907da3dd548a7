'use client';
import { useEffect, useEffectEvent } from 'react';
import type { Bounds } from '@/lib/geo/path';
import { fitBounds, isWellInView, placedMaps } from './camera';
import { useMap } from './map-context';

/** Brings `bounds` into view each time `on` changes (a selected id, say), unless they are well in view already. */
export function Reveal({
  bounds,
  on,
  maxZoom,
}: {
  bounds: Bounds | null;
  on: unknown;
  maxZoom?: number;
}): null {
  const { map } = useMap();
  const known = bounds !== null;
  const reveal = useEffectEvent(() => {
    if (bounds && !(placedMaps.has(map) && isWellInView(map, bounds))) fitBounds(map, bounds, maxZoom);
  });
  useEffect(() => reveal(), [on, known]);
  return null;
}
