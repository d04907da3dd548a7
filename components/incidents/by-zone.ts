import { useMemo } from 'react';
import type { Incident } from '@/lib/model/incident';

/** By zone id, its most urgent open incident. */
export type ZoneIncidents = ReadonlyMap<string, Incident>;

/** One about a floor, a venue or the app names a zone too, but is not in it. */
export function isOfZone({ about }: Incident): boolean {
  return about === 'zone' || about === 'device';
}

/** Takes them most urgent first. */
export function useIncidentsByZone(incidents: readonly Incident[] | undefined): ZoneIncidents {
  return useMemo(
    () =>
      new Map(
        incidents
          ?.filter(isOfZone)
          .toReversed()
          .map((incident) => [incident.zoneId, incident]),
      ),
    [incidents],
  );
}
