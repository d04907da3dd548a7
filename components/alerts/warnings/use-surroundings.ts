import { useMemo } from 'react';
import { useApp, useCan } from '@/lib/client/app-context';
import { useAllPages, useApiQuery } from '@/lib/client/queries';
import { useZones } from '@/lib/client/zones';
import type { Surroundings } from './warning';

/** The long lists are fetched only once the document speaks of them. */
export function useSurroundings(text: string): Surroundings {
  const { presenceTimeoutSeconds } = useApp();
  const zones = useApiQuery('GET /live/zones').data?.items;
  const sendsMail = useApiQuery('GET /mail', undefined, { enabled: useCan('alerts:write') }).data?.isSetUp;
  const venues = useAllPages('GET /venues', undefined, { enabled: text.includes('"venue_name"') }).data;
  const beacons = useAllPages('GET /beacons', undefined, { enabled: text.includes('beacon') }).data;
  const tagged = useZones({ enabled: text.includes('"zone_tags"') }).data;
  return useMemo(
    () => ({
      zones,
      venues,
      zoneTags: tagged && [...new Set(tagged.flatMap(({ tags }) => tags))],
      beaconNames: beacons?.map(({ name }) => name),
      presenceTimeoutSeconds,
      sendsMail,
    }),
    [zones, venues, tagged, beacons, presenceTimeoutSeconds, sendsMail],
  );
}
