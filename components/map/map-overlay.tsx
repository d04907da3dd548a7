'use client';
import { Box, type BoxProps } from '@mantine/core';
import { type ReactNode, useEffect, useLayoutEffect, useRef } from 'react';
import { longitudeNear } from '@/lib/geo/sphere';
import type { LonLat } from '@/lib/model/fence';
import { useMap, useMapEvent } from './map-context';
import classes from './map.module.css';

/** A card floating over the map, placed with `top`, `left` and the like. The right edge holds the map's own controls. */
export function MapOverlay({
  plain,
  ...props
}: BoxProps & { plain?: boolean; children: ReactNode }): ReactNode {
  return <Box className={plain ? classes.overlay : `${classes.overlay} ${classes.card}`} {...props} />;
}

/** A line of guidance at the foot of the map. Clicks pass through all but its buttons. */
export function MapHint({ children }: { children: ReactNode }): ReactNode {
  return <div className={`${classes.hint} ${classes.card}`}>{children}</div>;
}

/** Pins HTML to a place, centred on it: a popup, a handle, a badge. Use a layer for more than a few dozen. */
export function MapMarker({
  at,
  inert,
  children,
}: {
  at: LonLat;
  inert?: boolean;
  children: ReactNode;
}): ReactNode {
  const { map } = useMap();
  const element = useRef<HTMLDivElement>(null);
  function place(): void {
    const { x, y } = map.project([longitudeNear(at[0], map.getCenter().lng), at[1]]);
    element.current?.style.setProperty('transform', `translate(${x}px, ${y}px) translate(-50%, -50%)`);
  }
  useLayoutEffect(place);
  // An earlier sibling's effect may move the map before this listens for that.
  useEffect(place);
  useMapEvent('move', place);
  return (
    <div ref={element} className={classes.marker} style={{ pointerEvents: inert ? 'none' : undefined }}>
      {children}
    </div>
  );
}
