'use client';
import { ActionIcon, Stack, Tooltip } from '@mantine/core';
import { IconFocusCentered, IconMinus, IconPlus } from '@tabler/icons-react';
import type { MapGeoJSONFeature, MapMouseEvent } from 'maplibre-gl';
import { type ReactNode, useEffect } from 'react';
import type { Bounds } from '@/lib/geo/path';
import { fitBounds, placedMaps, viewInAddress, writeViewToAddress } from './camera';
import { useMap, useMapEvent } from './map-context';
import { MapOverlay } from './map-overlay';

const REACH_PIXELS = 3;

/** Gives each click to the top clickable layer under it, or else to `onClick`. */
export function MapClicks({ onClick }: { onClick?: (event: MapMouseEvent) => void }): null {
  const handle = useMap();
  const { map, clickable } = handle;
  function featuresAt({ point: { x, y } }: MapMouseEvent): MapGeoJSONFeature[] {
    if (!handle.live || clickable.size === 0) return [];
    const box: [[number, number], [number, number]] = [
      [x - REACH_PIXELS, y - REACH_PIXELS],
      [x + REACH_PIXELS, y + REACH_PIXELS],
    ];
    return map.queryRenderedFeatures(box, { layers: [...clickable.keys()] });
  }
  useMapEvent('mousemove', (event) => {
    if (!map.isMoving()) map.getCanvas().style.cursor = featuresAt(event).length ? 'pointer' : '';
  });
  useMapEvent('mousedown', () => (handle.clickTaken = false));
  useMapEvent('click', (event) => {
    if (handle.clickTaken) return;
    const features = featuresAt(event);
    const [top] = features;
    if (!top) return onClick?.(event);
    clickable.get(top.layer.id)?.(
      features.filter(({ source }) => source === top.source),
      event,
    );
  });
  return null;
}

/** Keeps the view in the address, and fits `bounds` for as long as nobody has chosen a view. */
export function MapCamera({ bounds, viewInUrl }: { bounds?: Bounds | null; viewInUrl: boolean }): null {
  const { map } = useMap();
  useMapEvent('movestart', (event) => {
    if (event.originalEvent?.isTrusted && event.originalEvent.type !== 'resize') placedMaps.add(map);
  });
  useMapEvent('moveend', () => {
    if (viewInUrl && placedMaps.has(map)) writeViewToAddress(map);
  });
  useEffect(() => {
    if (viewInUrl && viewInAddress()) placedMaps.add(map);
    if (bounds && !placedMaps.has(map)) fitBounds(map, bounds);
  }, [map, bounds, viewInUrl]);
  return null;
}

export function ZoomButtons({ bounds }: { bounds?: Bounds | null }): ReactNode {
  const { map } = useMap();
  const buttons = [
    { label: 'Zoom in', Icon: IconPlus, act: () => map.zoomIn() },
    { label: 'Zoom out', Icon: IconMinus, act: () => map.zoomOut() },
    ...(bounds
      ? [{ label: 'Show everything', Icon: IconFocusCentered, act: () => fitBounds(map, bounds) }]
      : []),
  ];
  return (
    <MapOverlay right={12} bottom={40} p={2}>
      <Stack gap={0}>
        {buttons.map(({ label, Icon, act }) => (
          <Tooltip key={label} label={label} position="left">
            <ActionIcon
              aria-label={label}
              onClick={() => {
                placedMaps.add(map);
                act();
              }}
            >
              <Icon size={16} />
            </ActionIcon>
          </Tooltip>
        ))}
      </Stack>
    </MapOverlay>
  );
}
