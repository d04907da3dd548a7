'use client';
import { UnstyledButton } from '@mantine/core';
import { useDebouncedCallback } from '@mantine/hooks';
import { type PointerEvent, type ReactNode, memo, useRef, useState } from 'react';
import { formatCount } from '@/lib/client/format';
import type { LonLat } from '@/lib/model/fence';
import type { LiveZone } from '@/lib/model/live';
import { ARROWS } from '../map/drag-marker';
import { useMap } from '../map/map-context';
import { MapMarker } from '../map/map-overlay';
import { shifted } from '../map/screen';
import { colorOf, fillOf, percentOf } from './crowding';
import classes from './live.module.css';

/** A press that travels less than this is a click. */
const DRAG_PIXELS = 4;

export interface BubbleActions {
  onSelect?: (id: string) => void;
  /** Settles once the zone holds its new position, or the move has failed. */
  onMove?: (id: string, to: LonLat) => Promise<unknown>;
}

interface Props extends BubbleActions {
  zone: LiveZone;
  /** For a Geoline, its crossings each way. */
  count: number;
  back?: number;
  hasPercent: boolean;
  hasName: boolean;
  isSelected: boolean;
}

export const Bubble = memo(function Bubble(props: Props): ReactNode {
  const { zone, count, back, hasPercent, hasName, isSelected, onSelect, onMove } = props;
  const { map } = useMap();
  const [moved, setMoved] = useState<LonLat | null>(null);
  const press = useRef<{ x: number; y: number; from: LonLat; isDrag: boolean } | null>(null);
  const save = (to: LonLat): void =>
    void onMove?.(zone.id, to).finally(() => setMoved((now) => (now === to ? null : now)));
  const saveSoon = useDebouncedCallback(save, { delay: 400, flushOnUnmount: true });
  const at = moved ?? zone.bubble;
  if (!at) return null;

  function drag({ clientX, clientY, currentTarget, pointerId }: PointerEvent): void {
    const start = press.current;
    if (!start || !currentTarget.hasPointerCapture(pointerId)) return;
    start.isDrag ||= Math.hypot(clientX - start.x, clientY - start.y) > DRAG_PIXELS;
    if (start.isDrag) setMoved(shifted(start.from, [clientX - start.x, start.y - clientY], map.getZoom()));
  }

  const figure = back === undefined ? formatCount(count) : `${formatCount(count)} ⇄ ${formatCount(back)}`;
  return (
    <MapMarker at={at} inert={!onSelect}>
      <UnstyledButton
        className={classes.bubble}
        data-color={back === undefined ? colorOf(zone, count) : 'gray'}
        data-selected={isSelected || undefined}
        __vars={{ '--fill': fillOf(colorOf(zone, count)) }}
        aria-label={`${zone.name}: ${figure}`}
        title={zone.name}
        tabIndex={onSelect ? 0 : -1}
        onPointerDown={({ clientX: x, clientY: y, currentTarget, pointerId, pointerType }) => {
          press.current = { x, y, from: at, isDrag: false };
          // A finger that lands on a bubble is usually trying to pan, so it must select the bubble first.
          if (onMove && (pointerType !== 'touch' || isSelected)) currentTarget.setPointerCapture(pointerId);
        }}
        onPointerMove={drag}
        onPointerUp={() => press.current?.isDrag && save(at)}
        onClick={({ detail }) => (detail > 0 && press.current?.isDrag) || onSelect?.(zone.id)}
        onKeyDown={({ key }) => {
          const step = onMove && ARROWS[key];
          if (!step) return;
          const to = shifted(at, step, map.getZoom());
          setMoved(to);
          saveSoon(to);
        }}
      >
        {figure}
        {hasPercent && count > 0 && <small>{percentOf(zone, count)}</small>}
        {hasName && <span className={classes.bubbleName}>{zone.name}</span>}
      </UnstyledButton>
    </MapMarker>
  );
});
