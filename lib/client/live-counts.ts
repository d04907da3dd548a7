import { useEffect, useEffectEvent, useState } from 'react';
import type { ZoneEvent } from '../model/event';
import { LIMITS } from '../model/limits';
import type { LiveMessage, TallyRow } from '../model/live';

/** The server pings every 5 s, so this much silence means that the connection died without saying so. */
const SILENCE_MS = 11_000;
const RETRY_MS = 1_500;

export type Tallies = ReadonlyMap<string, TallyRow>;

export interface LiveCounts {
  status: 'connecting' | 'live' | 'stale';
  /** While stale, when the numbers were last known to be right. */
  heardAt: number | null;
  tallies: Tallies;
  feed: ZoneEvent[];
}

const CONNECTING: LiveCounts = { status: 'connecting', heardAt: null, tallies: new Map(), feed: [] };

function apply(before: LiveCounts, { zones, events = [] }: LiveMessage): LiveCounts {
  const tallies = new Map(before.tallies);
  for (const row of zones) tallies.set(row[0], row);
  const feed = events.length > 0 ? [...events, ...before.feed].slice(0, LIMITS.liveFeedEvents) : before.feed;
  return { status: 'live', heardAt: null, tallies, feed };
}

/**
 * Follows a live stream. `onEdited` gets the kinds of thing that changed: null when any may have, and none
 * when the stream was refused.
 * A hidden tab lets go of its stream, because a browser allows only six connections to a server.
 */
export function useLiveCounts(url: string, onEdited: (kinds: string[] | null) => void): LiveCounts {
  const [counts, setCounts] = useState(CONNECTING);
  const edited = useEffectEvent(onEdited);
  useEffect(() => {
    let source: EventSource | undefined;
    let timer: ReturnType<typeof setTimeout> | undefined;
    let heardAt: number | null = null;
    let hasMissed = false;

    function close(status: LiveCounts['status']): void {
      source?.close();
      clearTimeout(timer);
      hasMissed = true;
      setCounts((before) => ({ ...before, status, heardAt }));
    }

    function drop(): void {
      // The browser gives up by itself only when it is refused. Fetching the page's data finds out why.
      if (source?.readyState === EventSource.CLOSED) edited([]);
      close('stale');
      timer = setTimeout(open, RETRY_MS);
    }

    function open(): void {
      const opened = (source = new EventSource(url));
      const on = <Data>(name: string, take: (data: Data) => void): void =>
        opened.addEventListener(name, ({ data }: MessageEvent<string>) => {
          heardAt = Date.now();
          clearTimeout(timer);
          timer = setTimeout(drop, SILENCE_MS);
          take(JSON.parse(data) as Data);
        });
      timer = setTimeout(drop, SILENCE_MS);
      opened.addEventListener('error', drop);
      on('ping', () => undefined);
      on<{ kinds: string[] }>('edited', ({ kinds }) => edited(kinds));
      on<LiveMessage>('change', (message) => setCounts((before) => apply(before, message)));
      on<LiveMessage>('snapshot', (message) => {
        setCounts(apply(CONNECTING, message));
        if (hasMissed) edited(null);
        hasMissed = false;
      });
    }

    function onVisibility(): void {
      close('connecting');
      if (!document.hidden) open();
    }

    if (!document.hidden) open();
    document.addEventListener('visibilitychange', onVisibility);
    return () => {
      document.removeEventListener('visibilitychange', onVisibility);
      close('connecting');
    };
  }, [url]);
  return counts;
}
