import { useEffect, useEffectEvent } from 'react';
import { useApiUrl } from '@/lib/client/queries';
import type { AlertNews } from '@/lib/model/alert';
import type { OpenIncidents } from '@/lib/model/incident';

const WORKER = '/alert-worker.js';

/** `isChosen` for the one tab that should make any sound. */
export type StreamNews = { url: string; isChosen: boolean } & (
  { alerts: AlertNews } | { incidents: OpenIncidents }
);

/** Follows the app's alerts through a worker that all of the browser's tabs share. */
export function useAlertStream(onNews: (news: StreamNews) => void): void {
  const url = useApiUrl()('GET /alerts/stream');
  const hear = useEffectEvent(onNews);
  useEffect(() => {
    // The name keeps it apart from a worker of an older version, which an open tab may still be running.
    const port =
      'SharedWorker' in globalThis ? new SharedWorker(WORKER, 'incidents').port : new Worker(WORKER);
    const listening = new AbortController();
    const join = (): void => port.postMessage(url);
    port.onmessage = ({ data }: MessageEvent<StreamNews>) => data.url === url && hear(data);
    join();
    // The tab that was used last makes the sound, since a browser lets only a tab that has been used make one.
    for (const type of ['pageshow', 'focus']) addEventListener(type, join, listening);
    addEventListener('pagehide', () => port.postMessage(null), listening);
    return () => {
      listening.abort();
      port.onmessage = null;
      if (port instanceof Worker) port.terminate();
      else port.postMessage(null);
    };
  }, [url]);
}
