import { formatClock, formatDate, formatDuration, formatMoment, plural } from '@/lib/client/format';
import type { Incident } from '@/lib/model/incident';

const END_REASONS = {
  timeout: 'its devices fell silent, so it may not have calmed',
  edited: 'its rule or zone was edited',
};

/** "Over capacity: Main hall" */
export function headingOf({ title, place }: Incident): string {
  return title.includes(place) ? title : `${title}: ${place}`;
}

/** With its date only if that is not the date of `since`. */
export function timeOf(time: string, timeZone: string, since: string | number = Date.now()): string {
  const isSameDay = formatDate(time, timeZone) === formatDate(since, timeZone);
  return (isSameDay ? formatClock : formatMoment)(time, timeZone);
}

/** "240 people (80 devices)". Null for one about the whole app, which has no count. */
export function peakOf({ about, peakCount, peakPeople }: Incident): string | null {
  if (about === 'app') return null;
  const devices = plural(peakCount, 'device');
  return peakPeople === null ? devices : `${plural(peakPeople, 'person', 'people')} (${devices})`;
}

/** "18:52:10 BST, after 12 minutes". Null while it is open. */
export function endOf({ startedAt, endedAt, endReason }: Incident, timeZone: string): string | null {
  if (!endedAt) return null;
  const lasted = formatDuration((Date.parse(endedAt) - Date.parse(startedAt)) / 1_000);
  return `${timeOf(endedAt, timeZone, startedAt)}, after ${lasted}${endReason ? `: ${END_REASONS[endReason]}` : ''}`;
}

/** "by Ana at 18:41:02 BST: “Opened gate B”". Null until someone has. */
export function acknowledgementOf(incident: Incident, timeZone: string): string | null {
  const { acknowledgedAt, acknowledgedBy, note, startedAt } = incident;
  if (!acknowledgedAt) return null;
  const who = acknowledgedBy ? `by ${acknowledgedBy} ` : '';
  return `${who}at ${timeOf(acknowledgedAt, timeZone, startedAt)}${note ? `: “${note}”` : ''}`;
}
