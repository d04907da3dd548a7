import { useQuery, keepPreviousData } from '@tanstack/react-query';
import { useApp } from '@/lib/client/app-context';
import { useApi } from '@/lib/client/queries';
import type { CountHistory } from '@/lib/model/live';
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

export function countsIn(history: CountHistory | undefined, zoneId: string): number[] | undefined {
  return history?.zones.find((zone) => zone.zoneId === zoneId)?.counts;
}
