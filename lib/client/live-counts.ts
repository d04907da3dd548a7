import { useEffect, useEffectEvent, useState } from 'react';
import type { ZoneEvent } from '../model/event';
import { LIMITS } from '../model/limits';
import type { LiveMessage, SignalRow, TallyRow } from '../model/live';
import type { VenueOccupancy } from '../model/occupancy';
import { noticeIfUnreachable } from './connection';

/** The server pings every 5 s, so this much silence means that the connection died without saying so. */
const SILENCE_MS = 11_000;
const RETRY_MS = 1_500;

export type Tallies = ReadonlyMap<string, TallyRow>;

/** More than a page lists, so that one venue's events are not pushed out by another's. */
const FEED_LENGTH = 10 * LIMITS.liveFeedEvents;

export interface LiveCounts {
  /** Of the page's connection. It says nothing of whether the server hears any device. */
  status: 'connecting' | 'live' | 'lost';
  /** While lost, when the server last answered. */
  lostAt: number | null;
  tallies: Tallies;
  signals: ReadonlyMap<string, SignalRow>;
  totals: ReadonlyMap<string, VenueOccupancy>;
  /** Null until the first numbers have come. */
  heard: LiveMessage['heard'] | null;
  /** What to add to this browser's clock to get the server's. */
  skewMs: number;
  feed: ZoneEvent[];
}

export const NO_COUNTS: LiveCounts = {
  status: 'connecting',
  lostAt: null,
  tallies: new Map(),
  signals: new Map(),
  totals: new Map(),
  heard: null,
  skewMs: 0,
  feed: [],
};

function merged<Item>(
  before: ReadonlyMap<string, Item>,
  changed: Item[],
  idOf: (item: Item) => string,
): ReadonlyMap<string, Item> {
  if (changed.length === 0) return before;
  const after = new Map(before);
  for (const item of changed) after.set(idOf(item), item);
  return after;
}

function apply(before: LiveCounts, { zones, signals, venues, heard, events = [] }: LiveMessage): LiveCounts {
  return {
    status: 'live',
    lostAt: null,
    tallies: merged(before.tallies, zones, ([id]) => id),
    signals: merged(before.signals, signals, ([id]) => id),
    totals: merged(before.totals, venues, ({ venueId }) => venueId),
    heard,
    skewMs: heard.now - Date.now(),
    feed: events.length > 0 ? [...events, ...before.feed].slice(0, FEED_LENGTH) : before.feed,
  };
}

/**
 * Follows a live stream. `onEdited` gets the kinds of thing that changed: null when any may have, and none
 * when the stream was refused.
 * A hidden tab lets go of its stream, because a browser allows only six connections to a server.
 */
export function useLiveCounts(url: string, onEdited: (kinds: string[] | null) => void): LiveCounts {
  const [counts, setCounts] = useState(NO_COUNTS);
  const edited = useEffectEvent(onEdited);
  useEffect(() => {
    let source: EventSource | undefined;
    let timer: ReturnType<typeof setTimeout> | undefined;
    let answeredAt: number | null = null;
    let hasMissed = false;
    const unshown: LiveMessage[] = [];

    // React draws at once after an event named "change", so a backlog would be drawn message by message in one task.
    function showSoon(message: LiveMessage): void {
      if (unshown.push(message) > 1) return;
      setTimeout(() => {
        const messages = unshown.splice(0);
        setCounts((before) => messages.reduce(apply, before));
      });
    }

    function close(status: LiveCounts['status']): void {
      source?.close();
      clearTimeout(timer);
      hasMissed = true;
      unshown.length = 0;
      setCounts((before) => ({ ...before, status, lostAt: answeredAt }));
    }

    function drop(): void {
      // The browser gives up by itself only when it is refused. Fetching the page's data finds out why.
      if (source?.readyState === EventSource.CLOSED) edited([]);
      close('lost');
      void noticeIfUnreachable();
      timer = setTimeout(open, RETRY_MS);
    }

    function open(): void {
      const opened = (source = new EventSource(url));
      const on = <Data>(name: string, take: (data: Data) => void): void =>
        opened.addEventListener(name, ({ data }: MessageEvent<string>) => {
          answeredAt = Date.now();
          clearTimeout(timer);
          timer = setTimeout(drop, SILENCE_MS);
          take(JSON.parse(data) as Data);
        });
      timer = setTimeout(drop, SILENCE_MS);
      opened.addEventListener('error', drop);
      on('ping', () => undefined);
      on<{ kinds: string[] }>('edited', ({ kinds }) => edited(kinds));
      on<LiveMessage>('change', showSoon);
      on<LiveMessage>('snapshot', (message) => {
        unshown.length = 0;
        setCounts(apply(NO_COUNTS, message));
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
