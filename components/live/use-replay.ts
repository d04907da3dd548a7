import { parseAsIsoDateTime, useQueryStates } from 'nuqs';
import { useMemo, useState } from 'react';
import type { Tallies } from '@/lib/client/live-counts';
import { useApiQuery } from '@/lib/client/queries';
import type { CountHistory, TallyRow } from '@/lib/model/live';
import { HOUR_MS } from '@/lib/model/time';

export interface Period {
  from: number;
  to: number;
}

export function lastHours(hours: number): Period {
  const to = Date.now();
  return { from: to - hours * HOUR_MS, to };
}

export interface Replay extends Period {
  history: CountHistory | undefined;
  error: Error | null;
  step: number;
  setStep(step: number): void;
  /** The moment shown. */
  time: number;
  tallies: Tallies;
}

/** The past period in the address, if any, and the counts at the slider's moment. Setting null returns to live. */
export function useReplay(): [Replay | null, (period: Period | null) => void] {
  const [address, setAddress] = useQueryStates({ from: parseAsIsoDateTime, to: parseAsIsoDateTime });
  const [from = 0, to = 0] = [address.from?.getTime(), address.to?.getTime()];
  const isOn = Boolean(address.from && address.to);
  const query = useApiQuery(
    'GET /live/history',
    { query: { from, to } },
    { enabled: isOn && from < to, staleTime: Infinity, gcTime: 0 },
  );
  const { data: history } = query;
  const [step, setStep] = useState(0);
  const tallies = useMemo(
    () =>
      new Map(
        history?.zones.map(({ zoneId, counts }): [string, TallyRow] => [
          zoneId,
          [zoneId, counts[step] ?? 0, 0, 0, 0, 0, 0],
        ]),
      ),
    [history, step],
  );
  const setPeriod = (period: Period | null): void => {
    setStep(0);
    void setAddress(period && { from: new Date(period.from), to: new Date(period.to) });
  };
  const error = from < to ? query.error : new Error('The end must come after the start.');
  const time = from + ((to - from) * step) / (history?.steps ?? 1);
  return [isOn ? { from, to, history, error, step, setStep, time, tallies } : null, setPeriod];
}
