'use client';
import type { Feature } from 'geojson';
import type { MapGeoJSONFeature } from 'maplibre-gl';
import { type ReactNode, useMemo, useState } from 'react';
import { featuresBounds } from '../map/bounds';
import { type Slot, useMap, useMapEvent } from '../map/map-context';
import { MapHint } from '../map/map-overlay';
import { useGeoJson } from '../map/use-geojson';
import type { Room } from './rooms';
import { useRooms } from './use-rooms';

const LAYER = 'rooms';
/** From farther away rooms are too small to aim at. */
const MIN_ZOOM = 15;

function toFeature({ geometry }: Room, index: number): Feature {
  const feature: Feature = { type: 'Feature', geometry, properties: {} };
  const [west, south, east, north] = featuresBounds([feature]) ?? [0, 0, 0, 0];
  return { ...feature, properties: { id: `${index}`, size: (east - west) * (north - south) } };
}

/** What the map gives back is cut at the edges of its tiles, so only the id is taken from it. */
function smallestId(hits: MapGeoJSONFeature[]): string | undefined {
  return hits.toSorted((a, b) => a.properties.size - b.properties.size)[0]?.properties.id;
}

/** Lets the rooms of the plans be clicked. In the `plans` slot, a zone that lies over a room is clicked instead. */
export function RoomLayer({ slot, onPick }: { slot: Slot; onPick: (room: Room) => void }): ReactNode {
  const { map, colors, clickable } = useMap();
  const rooms = useRooms();
  const [pointedId, setPointedId] = useState<string>();
  useMapEvent('mousemove', ({ point }) => {
    const layers = [...clickable.keys()].filter((id) => map.getLayer(id));
    const hits = rooms.length > 0 ? map.queryRenderedFeatures(point, { layers }) : [];
    setPointedId(
      hits[0]?.layer.id === LAYER ? smallestId(hits.filter(({ layer }) => layer.id === LAYER)) : undefined,
    );
  });
  useMapEvent('mouseout', () => setPointedId(undefined));
  useGeoJson(LAYER, {
    features: useMemo(() => rooms.map(toFeature), [rooms]),
    slot,
    states: useMemo(() => new Map(pointedId ? [[pointedId, { pointed: true }]] : []), [pointedId]),
    onClick(hits) {
      const room = rooms[Number(smallestId(hits))];
      if (room) onPick(room);
    },
    layers: [
      {
        id: LAYER,
        type: 'fill',
        minzoom: MIN_ZOOM,
        paint: {
          'fill-color': colors.accent,
          'fill-opacity': ['case', ['to-boolean', ['feature-state', 'pointed']], 0.3, 0],
        },
      },
    ],
  });
  const pointed = rooms[Number(pointedId)];
  return (
    pointed && <MapHint>Click to make {pointed.name ? `“${pointed.name}”` : 'this room'} a zone</MapHint>
  );
}
