'use client';
import type { Feature } from 'geojson';
import { useEffect } from 'react';
import { useMap } from './map-context';
import { useGeoJson } from './use-geojson';

const ARROW = 'direction-arrow';
const SIDE = 48;

/** It points north. */
function drawArrow(color: string, halo: string): ImageData | undefined {
  const canvas = Object.assign(document.createElement('canvas'), { width: SIDE, height: SIDE });
  const context = canvas.getContext('2d', { willReadFrequently: true });
  if (!context) return undefined;
  const arrow = new Path2D('M24 43V6M14 16L24 6L34 16');
  Object.assign(context, { lineCap: 'round', lineJoin: 'round', strokeStyle: halo, lineWidth: 8 });
  context.stroke(arrow);
  Object.assign(context, { strokeStyle: color, lineWidth: 3.5 });
  context.stroke(arrow);
  return context.getImageData(0, 0, SIDE, SIDE);
}

interface Props {
  id: string;
  arrows: Feature[];
  /** An arrow is left out where it would cover a name. Otherwise the name is. */
  yields?: boolean;
}

/** Draws the features of `directionArrows`. One with a `fromZoom` waits until the map is that close. */
export function DirectionLayer({ id, arrows, yields = false }: Props): null {
  const handle = useMap();
  const { map, colors } = handle;
  useEffect(() => {
    const image = handle.live && !map.hasImage(ARROW) && drawArrow(colors.text, colors.halo);
    if (image) map.addImage(ARROW, image, { pixelRatio: 2 });
  }, [handle, map, colors]);
  useGeoJson(id, {
    features: arrows,
    yields,
    layers: [
      {
        id,
        type: 'symbol',
        filter: ['>=', ['zoom'], ['coalesce', ['get', 'fromZoom'], 0]],
        layout: {
          'icon-image': ARROW,
          'icon-rotate': ['get', 'bearing'],
          'icon-rotation-alignment': 'map',
          'icon-allow-overlap': !yields,
          'icon-padding': 0,
          'text-field': ['get', 'name'],
          'text-size': 11,
          'text-anchor': ['get', 'anchor'],
          'text-radial-offset': 1.3,
          'text-optional': true,
        },
        paint: { 'text-color': colors.text, 'text-halo-color': colors.halo, 'text-halo-width': 1.25 },
      },
    ],
  });
  return null;
}
