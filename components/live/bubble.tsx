'use client';
import { UnstyledButton } from '@mantine/core';
import { useDebouncedCallback } from '@mantine/hooks';
import { type PointerEvent, type ReactNode, memo, useRef, useState } from 'react';
import type { LonLat } from '@/lib/model/fence';
import type { Incident } from '@/lib/model/incident';
import type { LiveZone } from '@/lib/model/live';
import { IncidentMark } from '../incidents/incident-mark';
import { ARROWS } from '../map/drag-marker';
import { useMap } from '../map/map-context';
import { MapMarker } from '../map/map-overlay';
import { shifted } from '../map/screen';
import type { BubbleFace } from './bubble-face';
import classes from './bubble.module.css';
import { fillOf } from './crowding';
import type { PlacedBubble } from './place-bubbles';
import { UnitIcon } from './unit-icon';

/** A press that travels less than this is a click. */
const DRAG_PIXELS = 4;

export interface BubbleActions {
  onSelect?: (id: string) => void;
  /** Settles once the zone holds its new position, or the move has failed. */
  onMove?: (id: string, to: LonLat) => Promise<unknown>;
}

interface Props extends BubbleActions, BubbleFace, Omit<PlacedBubble, 'id' | 'boxes'> {
  zone: LiveZone;
  floor: string | undefined;
  incident: Incident | undefined;
  isSelected: boolean;
}

export const Bubble = memo(function Bubble(props: Props): ReactNode {
  const { zone, floor, incident, step, hasPercent, hasName, isSelected, onSelect, onMove } = props;
  const { figure, words, percent, color, source, isStale } = props;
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

  const doubt = isStale ? ', stale' : '';
  return (
    <MapMarker at={at} inert>
      <UnstyledButton
        className={classes.bubble}
        data-color={color}
        data-stale={isStale || undefined}
        data-selected={isSelected || undefined}
        __vars={{ '--fill': fillOf(color) }}
        style={{ top: step, pointerEvents: onSelect && 'auto' }}
        aria-label={`${zone.name}: ${words}${doubt}`}
        aria-description={
          [floor, incident && `Incident: ${incident.title}`].filter(Boolean).join('. ') || undefined
        }
        title={`${zone.name}${floor ? ` (${floor})` : ''}: ${words}${doubt}`}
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
          const arrow = onMove && ARROWS[key];
          if (!arrow) return;
          const to = shifted(at, arrow, map.getZoom());
          setMoved(to);
          saveSoon(to);
        }}
      >
        <IncidentMark incident={incident} className={classes.bubbleMark} />
        <span>
          {figure}
          {source && <UnitIcon source={source} />}
        </span>
        {hasPercent && percent && <small>{percent}</small>}
        {isStale && <small>stale</small>}
        {hasName && (
          <span className={classes.caption}>
            <span>{zone.name}</span>
            {floor && <i>{floor}</i>}
          </span>
        )}
      </UnstyledButton>
    </MapMarker>
  );
});
