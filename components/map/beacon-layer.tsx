'use client';
import { useMemo } from 'react';
import type { Beacon } from '@/lib/model/beacon';
import { isOnFloor, useFloor } from './floor';
import { useMap } from './map-context';
import { useGeoJson } from './use-geojson';
import { pointFeature } from './zone-features';

interface Props {
  beacons: readonly Pick<Beacon, 'id' | 'name' | 'position' | 'venueId' | 'floor'>[] | undefined;
  /** Left out of the drawing, because something else is drawing it. */
  hiddenId?: string | null;
  /** The zoom from which they show. */
  minzoom?: number;
  onSelect?: (id: string) => void;
}

export function BeaconLayer({ beacons, hiddenId, minzoom = 0, onSelect }: Props): null {
  const { colors } = useMap();
  const [floor] = useFloor();
  const features = useMemo(
    () =>
      (beacons ?? [])
        .filter((beacon) => beacon.id !== hiddenId && isOnFloor(beacon, floor))
        .flatMap(({ id, name, position }) => (position ? pointFeature(position, { id, name }) : [])),
    [beacons, hiddenId, floor],
  );
  useGeoJson('beacons', {
    features,
    onClick: onSelect && (([top]) => onSelect(top?.properties.id)),
    layers: [
      // A ring around the dot tells a beacon from a device or a far-off zone without relying on colour.
      {
        id: 'beacons-ring',
        type: 'circle',
        minzoom,
        paint: {
          'circle-radius': 7,
          'circle-color': colors.halo,
          'circle-stroke-color': colors.beacon,
          'circle-stroke-width': 1.5,
        },
      },
      {
        id: 'beacons-dot',
        type: 'circle',
        minzoom,
        paint: { 'circle-radius': 3.5, 'circle-color': colors.beacon },
      },
      {
        id: 'beacons-name',
        type: 'symbol',
        minzoom: Math.max(minzoom, 16),
        layout: {
          'text-field': ['get', 'name'],
          'text-size': 11,
          'text-anchor': 'top',
          'text-offset': [0, 1],
        },
        paint: { 'text-color': colors.text, 'text-halo-color': colors.halo, 'text-halo-width': 1.25 },
      },
    ],
  });
  return null;
}
