'use client';
import { UnstyledButton } from '@mantine/core';
import type { ReactNode } from 'react';
import type { LonLat } from '@/lib/model/fence';
import { useMap } from './map-context';
import { MapMarker } from './map-overlay';
import classes from './map.module.css';
import { type Pixels, shifted } from './screen';

export const ARROWS: Record<string, Pixels> = {
  ArrowLeft: [-4, 0],
  ArrowRight: [4, 0],
  ArrowUp: [0, 4],
  ArrowDown: [0, -4],
};

interface Props {
  at: LonLat;
  label: string;
  /** Left out, the marker only shows where the point is. */
  onMove?: (to: LonLat, shiftKey: boolean) => void;
  /** An icon. */
  children?: ReactNode;
}

/** A point that can be dragged, or moved with the arrow keys. */
export function DragMarker({ at, label, onMove, children }: Props): ReactNode {
  const { map } = useMap();
  return (
    <MapMarker at={at}>
      <UnstyledButton
        className={classes.grip}
        p={children ? 5 : 0}
        aria-label={label}
        title={label}
        disabled={!onMove}
        onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
        onPointerMove={(event) => {
          if (!event.currentTarget.hasPointerCapture(event.pointerId)) return;
          const { left, top } = map.getContainer().getBoundingClientRect();
          onMove?.(
            map
              .unproject([event.clientX - left, event.clientY - top])
              .wrap()
              .toArray(),
            event.shiftKey,
          );
        }}
        onKeyDown={(event) => {
          const step = ARROWS[event.key];
          if (step) onMove?.(shifted(at, step, map.getZoom()), event.shiftKey);
        }}
      >
        {children}
      </UnstyledButton>
    </MapMarker>
  );
}
