'use client';
import { Button } from '@mantine/core';
import { IconArrowsMove } from '@tabler/icons-react';
import { type ReactNode, type RefObject, useImperativeHandle, useState } from 'react';
import type { Plan, VenueFloor } from '@/lib/model/venue';
import { DragMarker } from '../map/drag-marker';
import { usePlanBounds } from '../map/floor-switcher';
import type { GlMap } from '../map/library';
import { useMap } from '../map/map-context';
import { MapHint } from '../map/map-overlay';
import { type Corners, PlanLayer, usePlanUrl } from '../map/plan-layer';
import { Reveal } from '../map/reveal';
import { pixelsBetween } from '../map/screen';
import { cornersAround, middleOf, movePlan, swingCorner } from './plan-placement';
import { PlanRuler } from './plan-ruler';

const CORNER_NAMES = ['Top left', 'Top right', 'Bottom right', 'Bottom left'];

export function cornersInView(map: GlMap, widthOverHeight: number): Corners {
  const { clientWidth, clientHeight } = map.getContainer();
  const pixels = Math.min(clientWidth, clientHeight) * 0.6;
  return cornersAround(
    map.getCenter().wrap().toArray(),
    Math.max(map.getZoom(), 13),
    pixels,
    widthOverHeight,
  );
}

interface Props {
  floor: VenueFloor | undefined;
  /** Left out for a role that may only look. */
  onChange?: (plan: Plan) => void;
  /** Lets the form put a new picture where the map is looking. */
  mapRef: RefObject<GlMap | null>;
}

/** Shows one floor's plan, with handles to place it if it is a picture. */
export function PlanEditor({ floor, onChange, mapRef }: Props): ReactNode {
  const { map } = useMap();
  useImperativeHandle(mapRef, () => map, [map]);
  const planUrl = usePlanUrl();
  const bounds = usePlanBounds(floor, planUrl);
  const plan = floor?.plan;
  if (!plan) return null;
  return (
    <>
      <PlanLayer id="plan" floor={floor} planUrl={planUrl} />
      <Reveal bounds={bounds} on={plan.fileId} maxZoom={19} />
      {plan.type === 'image' && onChange && (
        <Handles
          key={`${plan.fileId} ${floor.level}`}
          corners={plan.corners}
          onChange={(corners) => onChange({ ...plan, corners })}
        />
      )}
    </>
  );
}

function Handles({
  corners,
  onChange,
}: {
  corners: Corners;
  onChange: (corners: Corners) => void;
}): ReactNode {
  const { map } = useMap();
  const [isMeasuring, setMeasuring] = useState(false);
  if (isMeasuring)
    return <PlanRuler corners={corners} onChange={onChange} onDone={() => setMeasuring(false)} />;
  const [topLeft, topRight, bottomRight] = corners;
  const shape = pixelsBetween(topLeft, topRight, 0) / pixelsBetween(topRight, bottomRight, 0);
  return (
    <>
      {corners.map((corner, index) => (
        <DragMarker
          key={index}
          at={corner}
          label={`${CORNER_NAMES[index]} corner`}
          onMove={(to, alone) =>
            onChange(alone ? (corners.with(index, to) as Corners) : swingCorner(corners, index, to))
          }
        />
      ))}
      <DragMarker
        at={middleOf(corners)}
        label="Move the plan"
        onMove={(to) => onChange(movePlan(corners, to))}
      >
        <IconArrowsMove size={16} />
      </DragMarker>
      <MapHint>
        Drag a corner to turn and resize; with Shift, to stretch
        <Button size="compact-xs" variant="default" onClick={() => onChange(cornersInView(map, shape))}>
          Bring the plan here
        </Button>
        <Button size="compact-xs" variant="default" onClick={() => setMeasuring(true)}>
          Size by a known length
        </Button>
      </MapHint>
    </>
  );
}
