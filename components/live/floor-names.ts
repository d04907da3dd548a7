import { useMemo } from 'react';
import type { LiveZone } from '@/lib/model/live';
import type { Venue } from '@/lib/model/venue';
import { useFloor } from '../map/floor';
import { mainFloor } from '../map/floor-switcher';

export type NamedVenue = Pick<Venue, 'id' | 'name' | 'floors'>;

/** By zone id. `isHidden` when the plan that the map draws is another floor's. */
export type FloorNames = ReadonlyMap<string, { name: string; isHidden: boolean }>;

export function floorName(venue: NamedVenue | undefined, level: number): string {
  return venue?.floors.find((floor) => floor.level === level)?.name ?? `Level ${level}`;
}

/** The floor of each zone that needs it said: with All floors, those in a venue of several. */
export function useFloorNames(zones: readonly LiveZone[], venues: readonly NamedVenue[]): FloorNames {
  const [chosen] = useFloor();
  return useMemo(() => {
    const byId = new Map(venues.map((venue) => [venue.id, { venue, drawn: mainFloor(venue)?.level }]));
    return new Map(
      (chosen ? [] : zones).flatMap(({ id, venueId, floor }) => {
        const { venue, drawn = 0 } = byId.get(venueId ?? '') ?? {};
        const isHidden = floor !== drawn;
        if (floor === null || (!isHidden && (venue?.floors.length ?? 1) === 1)) return [];
        return [[id, { name: floorName(venue, floor), isHidden }] as const];
      }),
    );
  }, [zones, venues, chosen]);
}
