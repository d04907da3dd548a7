import { useQueryState } from 'nuqs';
import { useCallback, useEffect, useEffectEvent, useMemo } from 'react';

export interface ChosenFloor {
  venueId: string;
  level: number;
}

/** The floor picked in the map's floor switcher, kept in the address as `floor=VENUE:LEVEL`. Null is all floors. */
export function useFloor(): [ChosenFloor | null, (floor: ChosenFloor | null) => void] {
  const [text, setText] = useQueryState('floor');
  const floor = useMemo(() => {
    const [, venueId, level] = /^(\d+):(-?[\d.]+)$/.exec(text ?? '') ?? [];
    return venueId ? { venueId, level: Number(level) } : null;
  }, [text]);
  const choose = useCallback(
    (next: ChosenFloor | null) => void setText(next && `${next.venueId}:${next.level}`),
    [setText],
  );
  return [floor, choose];
}

/** Whether to show a zone, beacon or device. One with no floor, or in another venue, always shows. */
export function isOnFloor(
  thing: { venueId?: string | null; floor?: number | null },
  chosen: ChosenFloor | null,
): boolean {
  if (!chosen || thing.floor == null || (thing.venueId && thing.venueId !== chosen.venueId)) return true;
  return thing.floor === chosen.level;
}

/** Switches to the floor of the thing that was just opened, if it has one. */
export function useShowFloorOf(
  thing: { id: string; venueId: string | null; floor: number | null } | undefined,
): void {
  const [, choose] = useFloor();
  const show = useEffectEvent(() => {
    if (thing?.venueId && thing.floor !== null) choose({ venueId: thing.venueId, level: thing.floor });
  });
  useEffect(() => show(), [thing?.id]);
}
