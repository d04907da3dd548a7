import { type UseQueryResult, useQueries } from '@tanstack/react-query';
import type { Feature } from 'geojson';
import { useCallback, useMemo } from 'react';
import { useAllPages } from '@/lib/client/queries';
import { useFloor } from '../map/floor';
import { shownFloors } from '../map/floor-switcher';
import { planQuery, usePlanUrl } from '../map/plan-layer';
import { type Room, roomsOf } from './rooms';

/** The rooms of the plans that the map is drawing. */
export function useRooms(): Room[] {
  const venues = useAllPages('GET /venues').data;
  const [chosen] = useFloor();
  const planUrl = usePlanUrl();
  const plans = useMemo(
    () =>
      shownFloors(venues ?? [], chosen).flatMap(({ venueId, floor: { level, plan } }) =>
        plan?.type === 'geojson' ? { venueId, level, fileId: plan.fileId } : [],
      ),
    [venues, chosen],
  );
  const combine = useCallback(
    (loaded: UseQueryResult<Feature[]>[]) =>
      plans.flatMap(({ venueId, level }, index) => roomsOf(loaded[index]?.data ?? [], venueId, level)),
    [plans],
  );
  return useQueries({
    queries: plans.map(({ fileId, level }) => planQuery(planUrl(fileId, level))),
    combine,
  });
}
