import { useThrottledValue } from '@mantine/hooks';
import { type UseQueryResult, keepPreviousData, useQuery } from '@tanstack/react-query';
import { useMemo } from 'react';
import { api } from '@/lib/client/api';
import { useApp } from '@/lib/client/app-context';
import { LOCALE } from '@/lib/client/locale';
import type { Simulation, SimulationInput } from '@/lib/model/simulation';
import { fromRows } from '../devices/profile-fields';
import type { Step } from './journey';
import type { Settings } from './settings';

const deviceId = 'simulated-phone';

/** Runs the whole journey again after each change, so that the answer depends on nothing but what is on screen. */
export function useSimulation(
  steps: Step[],
  start: number,
  { includeDrafts, tags, properties }: Settings,
  campaign: SimulationInput['campaign'],
): UseQueryResult<Simulation> {
  const appId = useApp().id;
  const body = useMemo(() => {
    const positions = steps
      .filter(({ at, beacons }) => at ?? beacons)
      .map(({ offsetMs, at, isSpike, ...report }) => {
        return {
          deviceId,
          timestamp: new Date(start + offsetMs).toISOString(),
          lon: at?.[0],
          lat: at?.[1],
          ...report,
        };
      });
    const devices = [{ deviceId, tags, properties: fromRows(properties) }];
    return { positions, includeDrafts, campaign, devices, until: start + (steps.at(-1)?.offsetMs ?? 0) };
  }, [steps, start, includeDrafts, tags, properties, campaign]);
  const sent = useThrottledValue(body, 250);
  return useQuery({
    queryKey: ['/simulations', appId, sent],
    queryFn: () => api('POST /simulations', { appId, body: { ...sent, locale: LOCALE } }),
    placeholderData: keepPreviousData,
    gcTime: 0,
  });
}
