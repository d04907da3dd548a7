import { useEffect, useRef, useState } from 'react';
import type { Figures } from './reading';

/** Follows `value` at most once in `ms`. Numbers may change at once, but an order that did could not be read. */
export function useCalm<Value>(value: Value, ms: number): Value {
  const [calm, setCalm] = useState(value);
  const changedAt = useRef(0);
  useEffect(() => {
    if (value === calm) return;
    const timer = setTimeout(
      () => {
        changedAt.current = Date.now();
        setCalm(value);
      },
      Math.max(0, changedAt.current + ms - Date.now()),
    );
    return () => clearTimeout(timer);
  }, [value, calm, ms]);
  return calm;
}

/** Past this many zones, what must look at each of them is redone less often. */
export const MANY_ZONES = 1_000;

/** For what sums up all the zones. A change in the page's connection still shows at once. */
export function useOverallFigures(figures: Figures, zoneCount: number): Figures {
  const calm = useCalm(zoneCount > MANY_ZONES ? figures : null, 1_000);
  return calm?.status === figures.status ? calm : figures;
}
