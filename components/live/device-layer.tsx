'use client';
import { useRouter } from 'next/navigation';
import { useEffect, useMemo, useState } from 'react';
import { useAppHref } from '@/lib/client/app-context';
import { useApiQuery } from '@/lib/client/queries';
import { useFloor } from '../map/floor';
import type { GlMap } from '../map/library';
import { useMap, useMapEvent } from '../map/map-context';
import { type Layer, useGeoJson } from '../map/use-geojson';
import { pointFeature } from '../map/zone-features';

function areaOf(map: GlMap): Record<'west' | 'south' | 'east' | 'north', number> {
  const [[west, south], [east, north]] = map.getBounds().toArray();
  return { west: Math.max(west, -720), south, east: Math.min(east, 720), north };
}

/** The devices in view. A crowd arrives merged into weighted points, so the page's work stays the same. */
export function DeviceLayer({ style, isLive }: { style: 'dots' | 'heat'; isLive: boolean }): null {
  const { map, colors } = useMap();
  const [floor] = useFloor();
  const [router, href] = [useRouter(), useAppHref()];
  const [area, setArea] = useState(() => areaOf(map));
  useMapEvent('moveend', () => setArea(areaOf(map)));
  useEffect(() => setArea(areaOf(map)), [map]);
  const [isCrowd, setIsCrowd] = useState(false);
  const { data } = useApiQuery(
    'GET /live/dots',
    { query: { ...area, floor: floor?.level, venueId: floor?.venueId } },
    { enabled: isLive, keepPrevious: true, refetchInterval: isCrowd ? 3_000 : 1_000, gcTime: 0 },
  );
  if (data && data.total > data.dots.length !== isCrowd) setIsCrowd(!isCrowd);

  const features = useMemo(() => {
    const dots = data?.dots ?? [];
    const largest = Math.max(1, ...dots.map(([, , count]) => count));
    // Heat is relative to the crowd in view, or a full venue would be one flat colour.
    const strength = Math.min(1, (largest > 1 ? 20 : 4) / Math.sqrt(dots.length));
    return dots.map(([lon, lat, count, deviceId]) =>
      pointFeature([lon, lat], {
        deviceId,
        size: largest > 1 ? Math.sqrt(count / largest) : 0.4,
        weight: (strength * count) / largest,
      }),
    );
  }, [data]);

  const dot: Layer = {
    id: 'devices-dot',
    type: 'circle',
    paint: {
      'circle-radius': ['+', 1.5, ['*', 4.5, ['get', 'size']]],
      'circle-color': colors.text,
      'circle-opacity': isCrowd ? 0.45 : 0.9,
      'circle-stroke-color': colors.halo,
      'circle-stroke-width': isCrowd ? 0 : 1,
    },
  };
  const heat: Layer = {
    id: 'devices-heat',
    type: 'heatmap',
    paint: {
      'heatmap-weight': ['get', 'weight'],
      'heatmap-radius': isCrowd ? 44 : 28,
      'heatmap-opacity': 0.75,
      'heatmap-color': [
        'interpolate',
        ['linear'],
        ['heatmap-density'],
        0,
        'rgba(112,116,232,0)',
        0.15,
        'rgba(112,116,232,0.55)',
        0.5,
        '#c759b5',
        0.8,
        '#fb923c',
        1,
        '#fde68a',
      ],
    },
  };
  useGeoJson('devices', {
    features,
    layers: [style === 'dots' ? dot : heat],

    onClick:
      style === 'dots' && !isCrowd
        ? ([hit]) => router.push(href('/devices', { device: hit?.properties.deviceId }))
        : undefined,
  });
  return null;
}
