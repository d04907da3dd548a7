import { useState } from 'react';

export interface DeviceSelection {
  /** The ticked rows. */
  ids: ReadonlySet<string>;
  /** It also holds the devices of this search that are not loaded. */
  isEveryMatch: boolean;
  set: (ids: Iterable<string>) => void;
  takeEveryMatch: () => void;
}

/** Ticks last from one search to the next, so that a selection can be gathered. "Every match" ends with its search. */
export function useDeviceSelection(q: string, loadedIds: string[]): DeviceSelection {
  const [chosen, setChosen] = useState<{ ids: ReadonlySet<string>; everyMatchOf?: string }>({
    ids: new Set(),
  });
  if (chosen.everyMatchOf !== undefined && chosen.everyMatchOf !== q) setChosen({ ids: new Set() });
  const isEveryMatch = chosen.everyMatchOf === q;
  return {
    ids: isEveryMatch ? new Set(loadedIds) : chosen.ids,
    isEveryMatch,
    set: (ids) => setChosen({ ids: new Set(ids) }),
    takeEveryMatch: () => setChosen({ ids: new Set(), everyMatchOf: q }),
  };
}
