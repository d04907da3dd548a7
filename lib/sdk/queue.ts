import type { Delivery } from '../model/action';
import type { Report } from '../model/sdk';

/** About 750 kB of positions. */
const MOST_QUEUED = 5_000;

/** One thing that the server has yet to hear. */
export interface Entry {
  report?: Report;
  /** What the device's own engine fired here. The server's answer replaces it; with no answer, it is shown. */
  held?: Delivery[];
  /** The ids of those, once shown. They travel with the report that led to them. */
  fired?: string[];
  /** The ids of the server's firings that have arrived. */
  received?: string[];
  /** A position that changed nothing. */
  isQuiet?: true;
}

/** Drops every other quiet position from a full queue, which keeps the journey's events. Failing that, the oldest go. */
export function makeRoom(queue: Entry[]): Entry[] {
  if (queue.length <= MOST_QUEUED) return queue;
  let isSkipped = true;
  // The position before an event is kept, since a crossing starts from it.
  const thinned = queue.filter(
    (entry, at) => !(entry.isQuiet && queue[at + 1]?.isQuiet && (isSkipped = !isSkipped)),
  );
  return thinned.slice(-0.9 * MOST_QUEUED);
}

export function uploadOf(entries: Entry[]): {
  reports: Report[];
  firedOffline: string[];
  received: string[];
} {
  return {
    reports: entries.flatMap(({ report }) => report ?? []),
    firedOffline: entries.flatMap(({ fired }) => fired ?? []),
    received: entries.flatMap(({ received }) => received ?? []),
  };
}

/** Whether the device knows something of itself that the server's state does not yet hold. */
export function isAhead(queue: Entry[]): boolean {
  return queue.some(
    ({ report, fired }) => fired ?? (report?.type === 'position' || report?.type === 'profile'),
  );
}
