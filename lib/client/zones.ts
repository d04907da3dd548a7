import { type UseQueryResult, skipToken, useQuery, useQueryClient } from '@tanstack/react-query';
import { useCallback, useMemo } from 'react';
import type { Zone } from '../model/zone';
import { useApp } from './app-context';
import { fetchAllPages } from './queries';

function keyOf(appId: string): string[] {
  return ['/zones', appId, 'every'];
}

/** Every zone of the app. They can run to many megabytes, so all pages share this one copy. */
export function useZones({ enabled = true } = {}): UseQueryResult<Zone[]> {
  const appId = useApp().id;
  return useQuery({
    enabled,
    queryKey: keyOf(appId),
    queryFn({ signal, client, queryKey }) {
      const isFirstLoad = !client.getQueryData(queryKey);
      const share = (zones: Zone[]): unknown =>
        isFirstLoad && client.setQueryData(['zones so far', appId], zones);
      return fetchAllPages('GET /zones', { appId, signal }, share);
    },
    staleTime: ({ state }) => ((state.data?.length ?? 0) > 1_000 ? 120_000 : 0),
    // Comparing versions is far cheaper than the default of comparing every vertex.
    structuralSharing: (before, after) => keepUnchanged(before as Zone[] | undefined, after as Zone[]),
  });
}

/** While `useZones` is still loading a long list, the part that has come. */
export function useZonesSoFar(): Zone[] | undefined {
  const queryKey = ['zones so far', useApp().id];
  return useQuery<Zone[]>({ queryKey, queryFn: skipToken, structuralSharing: false }).data;
}

function keepUnchanged(before: Zone[] | undefined, after: Zone[]): Zone[] {
  if (!before) return after;
  const known = new Map(before.map((zone) => [zone.id, zone]));
  const merged = after.map((zone) => {
    const old = known.get(zone.id);
    return old?.version === zone.version && old.timeZone === zone.timeZone ? old : zone;
  });
  return merged.length === before.length && merged.every((zone, index) => zone === before[index])
    ? before
    : merged;
}

export function useZonesById(): Map<string, Zone> {
  const { data } = useZones();
  return useMemo(() => new Map(data?.map((zone) => [zone.id, zone])), [data]);
}

/** Puts a saved zone in the shared copy, or with null takes it out, without fetching them all again. */
export function useStoreZone(): (id: string, zone: Zone | null) => void {
  const appId = useApp().id;
  const queries = useQueryClient();
  return useCallback(
    (id, zone) => {
      queries.setQueryData<Zone[]>(keyOf(appId), (zones) =>
        zones?.filter((other) => other.id !== id).concat(zone ?? []),
      );
      // A fetch that began before the save would bring the old zone back.
      if (queries.isFetching({ queryKey: keyOf(appId) }))
        void queries.refetchQueries({ queryKey: keyOf(appId) });
    },
    [appId, queries],
  );
}

/** Every tag that a zone has, in order. */
export function useZoneTags(): string[] {
  const { data } = useZones();
  return useMemo(() => [...new Set(data?.flatMap((zone) => zone.tags))].sort(), [data]);
}
