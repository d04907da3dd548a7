import { useEffect, useRef, useState } from 'react';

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
