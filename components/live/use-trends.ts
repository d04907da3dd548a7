import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useApp } from '@/lib/client/app-context';
import { useApi } from '@/lib/client/queries';
import type { CountHistory, LiveZone } from '@/lib/model/live';
import { estimatePeople } from '@/lib/model/occupancy';
import { HOUR_MS } from '@/lib/model/time';

/** These zones' counts over the last hour. During a replay, `replayed` is used instead. */
export function useTrends(
  zoneIds: string[],
  steps: number,
  replayed?: CountHistory,
): CountHistory | undefined {
  const api = useApi();
  const ids = zoneIds.toSorted().join();
  const { data } = useQuery({
    queryKey: ['trends', useApp().id, ids, steps],
    queryFn: ({ signal }) => {
      const to = Date.now();
      return api('GET /live/history', { query: { from: to - HOUR_MS, to, steps, zoneIds: ids }, signal });
    },
    enabled: ids !== '' && !replayed,
    refetchInterval: 20_000,
    placeholderData: keepPreviousData,
    gcTime: 0,
  });
  return replayed ?? data;
}

/** A zone's people at each step: its counter's while it had one, and otherwise the estimate. */
export function peopleTrend(history: CountHistory | undefined, zone: LiveZone): number[] | undefined {
  const { counts, counted } = history?.zones.find(({ zoneId }) => zoneId === zone.id) ?? {};
  return counts?.map((count, step) => counted?.[step] ?? estimatePeople(count, zone.peoplePerDevice));
}
