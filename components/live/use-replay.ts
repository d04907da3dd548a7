import { parseAsIsoDateTime, useQueryStates } from 'nuqs';
import { useMemo, useState } from 'react';
import { useApiQuery } from '@/lib/client/queries';
import type { Incident } from '@/lib/model/incident';
import type { CountHistory, SignalRow, TallyRow } from '@/lib/model/live';
import { HOUR_MS } from '@/lib/model/time';
import type { ShownIncidents } from '../incidents/follow';
import type { Figures } from './reading';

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
  figures: Figures;
  /** Those of the period, as far as `MOST_INCIDENTS`. */
  incidents: Incident[];
  hasMoreIncidents: boolean;
  /** Those that were open at the moment shown, or at any time since the step before. */
  open: ShownIncidents;
}

const MOST_INCIDENTS = 200;

function figuresAt(history: CountHistory | undefined, step: number): Figures {
  const [tallies, signals] = [new Map<string, TallyRow>(), new Map<string, SignalRow>()];
  for (const { zoneId, counts, counted } of history?.zones ?? []) {
    tallies.set(zoneId, [zoneId, counts[step] ?? 0, 0, 0, 0, 0, 0]);
    const people = counted?.[step] ?? null;
    if (people !== null) signals.set(zoneId, [zoneId, null, false, [people, 0, false]]);
  }
  return { status: 'live', tallies, signals, heard: history ? { at: null, isStale: false, now: 0 } : null };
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
  const figures = useMemo(() => figuresAt(history, step), [history, step]);
  const { data: found } = useApiQuery(
    'GET /incidents',
    { query: { from, to, limit: MOST_INCIDENTS } },
    { enabled: isOn && from < to },
  );
  const setPeriod = (period: Period | null): void => {
    setStep(0);
    void setAddress(period && { from: new Date(period.from), to: new Date(period.to) });
  };
  const error = from < to ? query.error : new Error('The end must come after the start.');
  const time = from + ((to - from) * step) / (history?.steps ?? 1);
  const stepMs = (to - from) / (history?.steps ?? Infinity);
  const open = useMemo(() => {
    const items = (found?.items ?? []).filter(
      ({ startedAt, endedAt }) =>
        Date.parse(startedAt) <= time && (!endedAt || Date.parse(endedAt) > time - stepMs),
    );
    return { items, unlisted: 0 };
  }, [found, time, stepMs]);
  const marks = { open, incidents: found?.items ?? [], hasMoreIncidents: Boolean(found?.nextCursor) };
  return [isOn ? { from, to, history, error, step, setStep, time, figures, ...marks } : null, setPeriod];
}
