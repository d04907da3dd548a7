'use client';
import type { ExpressionSpecification } from 'maplibre-gl';
import { type ReactNode, useDeferredValue, useEffect, useMemo, useState } from 'react';
import type { Bounds } from '@/lib/geo/path';
import type { LonLat } from '@/lib/model/fence';
import { overlaps } from './bounds';
import { directionArrows } from './direction-arrows';
import { DirectionLayer } from './direction-layer';
import { isOnFloor, useFloor } from './floor';
import type { GlMap } from './library';
import { type FeatureClick, useMap, useMapEvent } from './map-context';
import { type Layer, useGeoJson } from './use-geojson';
import { type MapZone, placeZone, shapesOf } from './zone-features';

/** Up to this many, every shape is sent to the map. Past it, only those near the view and large enough to see. */
const ALL_SHAPES_UP_TO = 500;

interface Props {
  zones: readonly MapZone[] | undefined;
  selectedIds?: readonly string[];
  /** Colours by zone id, over the zones' own. Cheap to change many times a second. */
  colors?: ReadonlyMap<string, string>;
  /** Drawn with a dashed edge and hardly any fill, because what is known of them is in doubt. */
  dashedIds?: readonly string[];
  /** Where zones overlap, the smallest is the one clicked. */
  onSelect?: (id: string, event: MouseEvent) => void;
  /** Left out of the drawing, because something else is drawing it. */
  hiddenId?: string | null;
  labels?: boolean;
  /** Whether something that the map knows nothing of lies over it near a place. No arrow is drawn there. */
  isCovered?: (at: LonLat) => boolean;
  /** For zones that are only the background to something else. */
  muted?: boolean;
  /** Needed only when one map has two zone layers. */
  id?: string;
}

function viewOf(map: GlMap): { zoom: number; around: Bounds } {
  const [[west, south], [east, north]] = map.getBounds().toArray();
  const [x, y] = [(east - west) / 3, (north - south) / 3];
  return { zoom: Math.floor(map.getZoom()), around: [west - x, south - y, east + x, north + y] };
}

export function ZoneLayer(props: Props): ReactNode {
  const {
    zones,
    selectedIds,
    colors,
    dashedIds,
    onSelect,
    hiddenId,
    labels = true,
    isCovered,
    muted = false,
    id = 'zones',
  } = props;
  const { map, colors: theme } = useMap();
  const [floor] = useFloor();
  const placed = useMemo(
    () => (zones ?? []).filter((zone) => isOnFloor(zone, floor)).flatMap(placeZone),
    [zones, floor],
  );
  const [lastView, setView] = useState(() => viewOf(map));
  useMapEvent('moveend', () => setView(viewOf(map)));
  // An earlier sibling may have moved the map before this layer began to listen.
  useEffect(() => setView(viewOf(map)), [map, placed]);
  const view = placed.length > ALL_SHAPES_UP_TO ? lastView : null;

  const points = useMemo(() => placed.map(({ point }) => point), [placed]);
  const inView = useMemo(
    () =>
      placed.filter((zone) => !view || (zone.shapeZoom <= view.zoom && overlaps(zone.bounds, view.around))),
    [placed, view],
  );
  const shapes = useMemo(() => inView.flatMap(shapesOf), [inView]);
  const arrows = useMemo(
    () =>
      inView.flatMap(({ zone, shapeZoom }) =>
        zone.id === hiddenId ? [] : directionArrows(zone.fences, zone.directionNames, shapeZoom + 2),
      ),
    [inView, hiddenId],
  );
  const clearArrows = useMemo(
    () => (isCovered ? arrows.filter(({ geometry }) => !isCovered(geometry.coordinates as LonLat)) : arrows),
    [arrows, isCovered],
  );
  const wantedStates = useMemo(() => {
    const all = new Map<string, Record<string, string | boolean>>();
    for (const [zoneId, color] of colors ?? []) all.set(zoneId, { color });
    for (const zoneId of dashedIds ?? []) all.set(zoneId, { ...all.get(zoneId), dashed: true });
    for (const zoneId of selectedIds ?? []) all.set(zoneId, { ...all.get(zoneId), selected: true });
    if (hiddenId) all.set(hiddenId, { hidden: true });
    return all;
  }, [colors, dashedIds, selectedIds, hiddenId]);
  // Thousands may change at once, which should not hold up the click that changed them.
  const states = useDeferredValue(wantedStates);

  const onClick: FeatureClick | undefined =
    onSelect &&
    ((features, event) => {
      const [smallest] = features.toSorted((a, b) => a.properties.degrees - b.properties.degrees);
      if (smallest) onSelect(smallest.properties.id, event.originalEvent);
    });

  const is = (state: string): ExpressionSpecification => ['to-boolean', ['feature-state', state]];
  const pick = (selected: number, plain: number): ExpressionSpecification => [
    'case',
    is('hidden'),
    0,
    is('selected'),
    selected,
    plain,
  ];
  const own: ExpressionSpecification = muted
    ? ['case', is('selected'), theme.accent, theme.muted]
    : ['case', ['get', 'enabled'], ['coalesce', ['get', 'color'], theme.accent], theme.muted];
  const color: ExpressionSpecification = ['to-color', ['coalesce', ['feature-state', 'color'], own]];
  const isArea: ExpressionSpecification = ['==', ['geometry-type'], 'Polygon'];
  const line = {
    'line-color': color,
    'line-width': ['+', pick(2.5, 1.25), ['case', isArea, 0, 1.5]] as ExpressionSpecification,
    'line-opacity': pick(1, 0.85),
  };

  const dashed: Layer = {
    id: `${id}-dashed`,
    type: 'line',
    paint: {
      ...line,
      'line-width': 2,
      'line-dasharray': [2, 2],
      'line-opacity': ['case', is('dashed'), 1, 0],
    },
  };

  useGeoJson(id, {
    features: shapes,
    slot: 'zones',
    states,
    onClick,
    layers: [
      {
        id: `${id}-fill`,
        type: 'fill',
        filter: isArea,
        paint: {
          'fill-color': color,
          'fill-antialias': false,
          'fill-opacity': ['case', is('dashed'), 0.07, is('color'), pick(0.5, 0.35), pick(0.28, 0.12)],
        },
      },
      {
        id: `${id}-line`,
        type: 'line',
        filter: ['get', 'enabled'],
        layout: { 'line-join': 'round' },
        paint: { ...line, 'line-opacity': ['case', is('dashed'), 0, line['line-opacity']] },
      },
      ...(dashedIds ? [dashed] : []),
      {
        id: `${id}-off`,
        type: 'line',
        filter: ['!', ['get', 'enabled']],
        paint: { ...line, 'line-dasharray': [3, 2] },
      },
    ],
  });
  useGeoJson(`${id}-points`, {
    features: points,
    slot: 'zones',
    states,
    onClick,
    layers: [
      {
        id: `${id}-dot`,
        type: 'circle',
        filter: ['<', ['zoom'], ['-', ['get', 'shapeZoom'], view ? 0 : 1]],
        paint: {
          'circle-color': color,
          'circle-radius': pick(6, placed.length > 100 ? 2.5 : 4),
          'circle-opacity': pick(1, 0.8),
          'circle-stroke-color': theme.halo,
          'circle-stroke-width': pick(1.5, placed.length > 100 ? 0 : 1),
        },
      },
      {
        id: `${id}-name`,
        type: 'symbol',
        filter: ['>=', ['zoom'], ['+', ['get', 'shapeZoom'], view ? 2 : 1]],
        layout: {
          visibility: labels ? 'visible' : 'none',
          'text-field': ['get', 'name'],
          'text-size': 12,
          // Centred, a Geoline and its arrows would strike its name through.
          'text-offset': ['case', ['get', 'isLine'], ['literal', [0, 1.7]], ['literal', [0, 0]]],
          'text-anchor': ['case', ['get', 'isLine'], 'top', 'center'],
          'text-max-width': 8,
          'text-padding': 6,
        },
        paint: {
          'text-color': theme.text,
          'text-halo-color': theme.halo,
          'text-halo-width': 1.25,
          'text-opacity': pick(1, muted ? 0.65 : 1),
        },
      },
    ],
  });
  return arrows.length > 0 && <DirectionLayer id={`${id}-arrows`} arrows={clearArrows} yields />;
}
