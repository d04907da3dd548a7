'use client';
import { useEffect, useEffectEvent } from 'react';
import type { Bounds } from '@/lib/geo/path';
import { fitBounds, isPartlyInView, isWellInView, placedMaps } from './camera';
import { useMap } from './map-context';

interface Props {
  bounds: Bounds | null;
  /** The map moves when this changes: a selected id, say. */
  on: unknown;
  maxZoom?: number;
  /** Leaves the view alone if it shows any of the bounds. */
  onlyIfHidden?: boolean;
}

/** Brings `bounds` into view, unless they are well in view already. */
export function Reveal({ bounds, on, maxZoom, onlyIfHidden }: Props): null {
  const { map } = useMap();
  const known = bounds !== null;
  const reveal = useEffectEvent(() => {
    const isInView = onlyIfHidden ? isPartlyInView : isWellInView;
    if (bounds && !(placedMaps.has(map) && isInView(map, bounds))) fitBounds(map, bounds, maxZoom);
  });
  useEffect(() => reveal(), [on, known]);
  return null;
}
