'use client';
import { type ReactNode, createContext, useContext, useState } from 'react';
import { createPortal } from 'react-dom';
import { MapContext, type MapHandle } from './map-context';

type Link = [MapHandle | null, (handle: MapHandle | null) => void];

export const MapLinkContext = createContext<Link | null>(null);

/** Wraps a panel and a `MapView`, so that the panel can put things on the map with `OnMap`. */
export function MapLink({ children }: { children: ReactNode }): ReactNode {
  return <MapLinkContext value={useState<MapHandle | null>(null)}>{children}</MapLinkContext>;
}

/** Layers and markers that belong to a form beside the map, and so share its state. */
export function OnMap({ children }: { children: ReactNode }): ReactNode {
  const handle = useContext(MapLinkContext)?.[0];
  const frame = handle?.map.getContainer().parentElement;
  return handle && frame && createPortal(<MapContext value={handle}>{children}</MapContext>, frame);
}
