'use client';
import { useQuery } from '@tanstack/react-query';
import type { Feature, FeatureCollection } from 'geojson';
import type { ImageSource } from 'maplibre-gl';
import { type ReactNode, useEffect, useEffectEvent } from 'react';
import { useApi, useApiUrl } from '@/lib/client/queries';
import { unwrap } from '@/lib/geo/path';
import type { Plan } from '@/lib/model/venue';
import { useMap } from './map-context';
import { useGeoJson } from './use-geojson';

export type Corners = Extract<Plan, { type: 'image' }>['corners'];

const NOTHING: Feature[] = [];

/** The features of a GeoJSON plan that are on one level. */
export function usePlanFeatures(fileId: string | undefined, level: number): Feature[] {
  const api = useApi();
  const { data } = useQuery({
    queryKey: ['plan', fileId, level],
    async queryFn({ signal }) {
      const reply = await api('GET /plan-files/{id}', {
        params: { id: `${fileId}` },
        query: { level },
        signal,
      });
      return ((await reply.json()) as FeatureCollection).features;
    },
    enabled: fileId !== undefined,
    // An uploaded file never changes.
    staleTime: Infinity,
  });
  return data ?? NOTHING;
}

function ShapesPlan({ id, fileId, level }: { id: string; fileId: string; level: number }): null {
  const { colors } = useMap();
  useGeoJson(id, {
    features: usePlanFeatures(fileId, level),
    slot: 'plans',
    layers: [
      {
        id: `${id}-fill`,
        type: 'fill',
        filter: ['==', ['geometry-type'], 'Polygon'],
        // OpenStreetMap's indoor tags tell open floor from rooms; a plan without them is all rooms.
        layout: {
          'fill-sort-key': ['match', ['to-string', ['get', 'indoor']], ['area', 'corridor', 'level'], 0, 1],
        },
        paint: {
          'fill-color': [
            'match',
            ['to-string', ['get', 'indoor']],
            ['area', 'corridor', 'level'],
            colors.halo,
            colors.room,
          ],
          'fill-opacity': 0.9,
        },
      },
      {
        id: `${id}-line`,
        type: 'line',
        paint: { 'line-color': colors.muted, 'line-width': 0.75, 'line-opacity': 0.7 },
      },
      {
        id: `${id}-name`,
        type: 'symbol',
        minzoom: 18,
        filter: ['!=', ['geometry-type'], 'LineString'],
        layout: {
          'text-field': ['to-string', ['get', 'name']],
          'text-size': 11,
          'text-max-width': 7,
          'text-padding': 6,
        },
        paint: {
          'text-color': colors.text,
          'text-opacity': 0.7,
          'text-halo-color': colors.halo,
          'text-halo-width': 1,
        },
      },
    ],
  });
  return null;
}

function ImagePlan({
  id,
  fileId,
  corners,
  opacity,
}: {
  id: string;
  fileId: string;
  corners: Corners;
  opacity: number;
}): null {
  const handle = useMap();
  const { map } = handle;
  const url = useApiUrl()('GET /plan-files/{id}', { params: { id: fileId } });
  const coordinates = useEffectEvent(() => unwrap(corners) as Corners);
  useEffect(() => {
    if (!handle.live) return;
    map.addSource(id, { type: 'image', url: location.origin + url, coordinates: coordinates() });
    map.addLayer(
      { id, type: 'raster', source: id, paint: { 'raster-opacity': opacity, 'raster-fade-duration': 0 } },
      'slot-plans',
    );
    return () => {
      if (!handle.live) return;
      map.removeLayer(id);
      map.removeSource(id);
    };
  }, [handle, map, id, url, opacity]);
  useEffect(() => {
    if (handle.live) map.getSource<ImageSource>(id)?.setCoordinates(coordinates());
  }, [handle, map, id, corners]);
  return null;
}

export function PlanLayer(props: { id: string; plan: Plan; level: number; opacity?: number }): ReactNode {
  const { id, plan, level, opacity = 0.9 } = props;
  return plan.type === 'image' ? (
    <ImagePlan id={`${id}-image`} fileId={plan.fileId} corners={plan.corners} opacity={opacity} />
  ) : (
    <ShapesPlan id={id} fileId={plan.fileId} level={level} />
  );
}
