'use client';
import { useThrottledCallback } from '@mantine/hooks';
import { type ReactNode, createContext, useContext, useEffect, useMemo, useRef, useState } from 'react';
import { useApp } from '@/lib/client/app-context';
import { useInvalidate } from '@/lib/client/queries';
import { chime, useSoundSetting } from '../alerts/sound';
import {
  type Following,
  NOTHING,
  type ShownIncident,
  type ShownIncidents,
  hasNewIncident,
  shownAt,
  withAlerts,
  withDismissed,
  withIncidents,
} from './follow';
import { useAlertStream } from './use-alert-stream';

interface Incidents extends ShownIncidents {
  toasts: ShownIncident[];
  dismiss(id: string): void;
}

const Context = createContext<Incidents>({ items: [], unlisted: 0, toasts: [], dismiss: () => undefined });

/** The current app's open incidents. */
export function useOpenIncidents(): Incidents {
  return useContext(Context);
}

export function IncidentsProvider({ children }: { children: ReactNode }): ReactNode {
  const [appId, invalidate, [hasSound]] = [useApp().id, useInvalidate(), useSoundSetting()];
  const [state, setState] = useState({ appId, following: NOTHING, now: 0 });
  // Two messages can come before the page is next drawn.
  const latest = useRef(state);
  const refresh = useThrottledCallback(() => void invalidate('/alerts', '/incidents'), 1_000);
  const change = useMemo(
    () => (next: (before: Following) => Following) => {
      const before = latest.current.appId === appId ? latest.current.following : NOTHING;
      setState((latest.current = { appId, following: next(before), now: Date.now() }));
      return [before, latest.current.following] as const;
    },
    [appId],
  );

  useAlertStream((news) => {
    refresh();
    const alerts = 'alerts' in news ? news.alerts.items : [];
    const [before, after] = change((known) =>
      'incidents' in news ? withIncidents(known, news.incidents, Date.now()) : withAlerts(known, alerts),
    );
    const isRepeated = shownAt(after, Date.now()).toasts.some(({ id }) =>
      alerts.some(({ incidentId }) => incidentId === id),
    );
    if (hasSound && news.isChosen && (isRepeated || hasNewIncident(before, after))) chime();
  });

  const shown = useMemo(
    () => shownAt(state.appId === appId ? state.following : NOTHING, state.now),
    [state, appId],
  );
  useEffect(() => {
    if (shown.changesAt === Infinity) return;
    const timer = setTimeout(() => change((known) => known), shown.changesAt - Date.now());
    return () => clearTimeout(timer);
  }, [shown, change]);
  const value = useMemo(
    () => ({ ...shown, dismiss: (id: string) => void change((known) => withDismissed(known, id)) }),
    [shown, change],
  );
  return <Context value={value}>{children}</Context>;
}
