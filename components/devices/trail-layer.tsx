'use client';
import type { Feature } from 'geojson';
import { useMemo } from 'react';
import { circleRing } from '@/lib/geo/outline';
import { unwrap } from '@/lib/geo/path';
import type { LonLat } from '@/lib/model/fence';
import { useMap } from '../map/map-context';
import { useGeoJson } from '../map/use-geojson';

/** Where a device has been, oldest first and in unbroken stretches, with a ring for the accuracy of the last position. */
export function TrailLayer({ stretches, accuracy }: { stretches: LonLat[][]; accuracy?: number }): null {
  const { colors } = useMap();
  const features = useMemo(() => {
    const last = stretches.at(-1)?.at(-1);
    const geometries: Feature['geometry'][] = [];
    for (const points of stretches)
      if (points.length > 1) geometries.push({ type: 'LineString', coordinates: unwrap(points) });
    if (last && accuracy)
      geometries.push({ type: 'Polygon', coordinates: [circleRing(last, Math.min(accuracy, 1e6))] });
    return geometries.map((geometry): Feature => ({ type: 'Feature', geometry, properties: {} }));
  }, [stretches, accuracy]);
  useGeoJson('trail', {
    features,
    layers: [
      {
        id: 'trail-accuracy',
        type: 'fill',
        filter: ['==', ['geometry-type'], 'Polygon'],
        paint: { 'fill-color': colors.text, 'fill-opacity': 0.12 },
      },
      {
        id: 'trail-line',
        type: 'line',
        filter: ['==', ['geometry-type'], 'LineString'],
        layout: { 'line-join': 'round', 'line-cap': 'round' },
        paint: { 'line-color': colors.text, 'line-width': 2, 'line-opacity': 0.75 },
      },
    ],
  });
  return null;
}
