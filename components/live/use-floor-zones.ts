import { useMemo } from 'react';
import type { Bounds } from '@/lib/geo/path';
import type { LiveZone } from '@/lib/model/live';
import { unionBounds } from '../map/bounds';
import { isOnFloor, useFloor } from '../map/floor';

/** The zones of the chosen venue and floor, or all of them, and the bounds around those. */
export function useFloorZones(all: readonly LiveZone[] | undefined): {
  zones: LiveZone[];
  bounds: Bounds | null;
} {
  const [floor] = useFloor();
  return useMemo(() => {
    const isElsewhere = ({ venueId }: LiveZone): boolean =>
      Boolean(floor && venueId && venueId !== floor.venueId);
    const zones = (all ?? []).filter((zone) => isOnFloor(zone, floor) && !isElsewhere(zone));
    const own = zones.filter(({ venueId }) => floor && venueId);
    return { zones, bounds: unionBounds((own.length > 0 ? own : zones).map(({ bounds }) => bounds)) };
  }, [all, floor]);
}
