'use client';
import { type UseQueryOptions, useQuery } from '@tanstack/react-query';
import type { Feature, FeatureCollection } from 'geojson';
import type { ExpressionSpecification, ImageSource } from 'maplibre-gl';
import { type ReactNode, useEffect, useEffectEvent } from 'react';
import { toApiError } from '@/lib/client/api';
import { useApiUrl } from '@/lib/client/queries';
import { unwrap } from '@/lib/geo/path';
import { type Plan, USUAL_PLAN_OPACITY, type VenueFloor } from '@/lib/model/venue';
import { useMap } from './map-context';
import { unlit } from './mapbox-style';
import { useGeoJson } from './use-geojson';

export type Corners = Extract<Plan, { type: 'image' }>['corners'];

const NOTHING: Feature[] = [];

// OpenStreetMap's tags tell open floor and grounds from rooms; a plan without them is all rooms.
const IS_OPEN_FLOOR: ExpressionSpecification = [
  'in',
  ['to-string', ['get', 'indoor']],
  ['literal', ['area', 'corridor', 'level']],
];
const IS_OUTDOORS: ExpressionSpecification = [
  'any',
  ['has', 'natural'],
  ['has', 'landuse'],
  ['has', 'highway'],
];

/** Gives the address of a plan's file; with a level, of only that floor's features. */
export type PlanUrl = (fileId: string, level?: number) => string;

export function usePlanUrl(): PlanUrl {
  const apiUrl = useApiUrl();
  return (id, level) => apiUrl('GET /plan-files/{id}', { params: { id }, query: { level } });
}

export function planQuery(url: string | undefined): UseQueryOptions<Feature[]> {
  return {
    queryKey: ['plan', url],
    async queryFn({ signal }) {
      const response = await fetch(`${url}`, { signal });
      if (!response.ok) throw await toApiError(response);
      return ((await response.json()) as FeatureCollection).features;
    },
    enabled: url !== undefined,
    // An uploaded file never changes.
    staleTime: Infinity,
  };
}

export function usePlanFeatures(url: string | undefined): Feature[] {
  return useQuery(planQuery(url)).data ?? NOTHING;
}

function ShapesPlan({ id, url }: { id: string; url: string }): null {
  const { colors } = useMap();
  useGeoJson(id, {
    features: usePlanFeatures(url),
    slot: 'plans',
    layers: [
      {
        id: `${id}-fill`,
        type: 'fill',
        filter: ['==', ['geometry-type'], 'Polygon'],
        layout: { 'fill-sort-key': ['case', IS_OUTDOORS, 0, IS_OPEN_FLOOR, 1, 2] },
        paint: {
          'fill-color': [
            'case',
            IS_OPEN_FLOOR,
            colors.halo,
            ['==', ['get', 'natural'], 'water'],
            colors.pond,
            ['has', 'natural'],
            colors.tree,
            ['has', 'landuse'],
            colors.grass,
            ['has', 'highway'],
            colors.paving,
            colors.room,
          ],
          'fill-opacity': ['case', IS_OUTDOORS, 1, 0.9],
        },
      },
      {
        id: `${id}-line`,
        type: 'line',
        filter: ['any', ['!', IS_OUTDOORS], ['!=', ['geometry-type'], 'Polygon']],
        paint: { 'line-color': colors.muted, 'line-width': 0.75, 'line-opacity': 0.7 },
      },
      {
        id: `${id}-name`,
        type: 'symbol',
        minzoom: 17.5,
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

function ImagePlan(props: { id: string; url: string; corners: Corners; opacity: number }): null {
  const { id, url, corners, opacity } = props;
  const handle = useMap();
  const { map } = handle;
  const coordinates = useEffectEvent(() => unwrap(corners) as Corners);
  useEffect(() => {
    if (!handle.live) return;
    map.addSource(id, { type: 'image', url: location.origin + url, coordinates: coordinates() });
    const paint = { 'raster-fade-duration': 0 };
    map.addLayer(unlit(handle, { id, type: 'raster' as const, source: id, paint }), 'slot-plans');
    return () => {
      if (!handle.live) return;
      map.removeLayer(id);
      map.removeSource(id);
    };
  }, [handle, map, id, url]);
  useEffect(() => {
    if (handle.live) map.setPaintProperty(id, 'raster-opacity', opacity);
  }, [handle, map, id, url, opacity]);
  useEffect(() => {
    if (handle.live) map.getSource<ImageSource>(id)?.setCoordinates(coordinates());
  }, [handle, map, id, corners]);
  return null;
}

interface Props {
  id: string;
  floor: VenueFloor | undefined;
  planUrl: PlanUrl;
}

export function PlanLayer({ id, floor, planUrl }: Props): ReactNode {
  if (!floor?.plan) return null;
  const { plan, level } = floor;
  return plan.type === 'image' ? (
    <ImagePlan
      id={`${id}-image`}
      url={planUrl(plan.fileId)}
      corners={plan.corners}
      opacity={plan.opacity ?? USUAL_PLAN_OPACITY}
    />
  ) : (
    <ShapesPlan id={id} url={planUrl(plan.fileId, level)} />
  );
}
