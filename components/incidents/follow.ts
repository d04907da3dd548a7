import type { Alert } from '@/lib/model/alert';
import { INCIDENT_GRACE_SECONDS, type Incident, type OpenIncidents } from '@/lib/model/incident';
import { SECOND_MS } from '@/lib/model/time';

/** An incident stays on screen this long after its end, so that a count at a threshold does not make it blink. */
const LINGER_MS = 5 * SECOND_MS;

/** One that has come back before is likely to again, so it stays for as long as it can. */
const GRACE_MS = INCIDENT_GRACE_SECONDS * SECOND_MS;

export interface ShownIncident extends Incident {
  /** It has ended, and is about to go. */
  hasJustEnded?: boolean;
}

export interface ShownIncidents {
  items: ShownIncident[];
  /** How many more are open. */
  unlisted: number;
}

interface Followed {
  incident: Incident;
  goneAt: number | null;
  hasReturned: boolean;
  /** Its newest alert's. */
  text?: string;
  isDismissed?: boolean;
}

/** What a tab has been told of the open incidents, and of those that ended so lately that they could go on. */
export interface Following {
  all: Followed[];
  unlisted: number;
}

export const NOTHING: Following = { all: [], unlisted: 0 };

const GRAVITY = { error: 0, warning: 1, info: 2 };

/** The server's order, kept for those that it no longer lists. */
function byUrgency({ incident: a }: Followed, { incident: b }: Followed): number {
  return (
    Number(Boolean(a.acknowledgedAt)) - Number(Boolean(b.acknowledgedAt)) ||
    GRAVITY[a.style] - GRAVITY[b.style] ||
    Number(a.deviceId !== null) - Number(b.deviceId !== null) ||
    Number(b.id) - Number(a.id)
  );
}

export function withIncidents({ all }: Following, { open, items }: OpenIncidents, now: number): Following {
  const before = new Map(all.map((followed) => [followed.incident.id, followed]));
  const listed = items.map((incident): Followed => {
    const known = before.get(incident.id);
    before.delete(incident.id);
    return { ...known, incident, goneAt: null, hasReturned: Boolean(known?.hasReturned || known?.goneAt) };
  });
  // When the list is cut short, one that has left it may only have been pushed out.
  const gone = (open > items.length ? [] : [...before.values()])
    .map((followed) => ({ ...followed, goneAt: followed.goneAt ?? now }))
    .filter(({ goneAt }) => now - goneAt < GRACE_MS);
  return { all: [...listed, ...gone].sort(byUrgency), unlisted: open - items.length };
}

/** A repeated alert brings its incident's words up to date, and brings back its toast. */
export function withAlerts(following: Following, alerts: Alert[]): Following {
  const all = following.all.map((followed) => {
    const alert = alerts.findLast(({ incidentId }) => incidentId === followed.incident.id);
    return alert ? { ...followed, text: alert.text, isDismissed: false } : followed;
  });
  return { ...following, all };
}

export function withDismissed(following: Following, id: string): Following {
  const all = following.all.map((one) => (one.incident.id === id ? { ...one, isDismissed: true } : one));
  return { ...following, all };
}

function leavesAt({ goneAt, hasReturned }: Followed): number {
  return goneAt === null ? Infinity : goneAt + (hasReturned ? GRACE_MS : LINGER_MS);
}

/** What is on screen at a moment, and when that next changes by itself. */
export function shownAt(
  { all, unlisted }: Following,
  now: number,
): ShownIncidents & { toasts: ShownIncident[]; changesAt: number } {
  const shown = all.filter((followed) => leavesAt(followed) > now);
  const show = ({ incident, goneAt, text }: Followed): ShownIncident => ({
    ...incident,
    text: text ?? incident.text,
    hasJustEnded: goneAt !== null,
  });
  return {
    items: shown.map(show),
    unlisted,
    toasts: shown.filter(({ incident, isDismissed }) => !incident.acknowledgedAt && !isDismissed).map(show),
    changesAt: Math.min(...shown.map(leavesAt)),
  };
}

/** Whether one has begun that nobody has taken up. */
export function hasNewIncident(before: Following, after: Following): boolean {
  const known = new Set(before.all.map(({ incident }) => incident.id));
  return after.all.some(({ incident }) => !incident.acknowledgedAt && !known.has(incident.id));
}
