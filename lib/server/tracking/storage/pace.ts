import { MINUTE_MS } from '../../../model/time';
import type { DeviceRecord } from './record';

/** The usual time between reports, after one more gap. An outage counts for no more than a slow heartbeat would. */
export function nextPace(paceMs: number | null, gapMs: number): number {
  if (paceMs === null) return gapMs;
  return paceMs + (Math.min(gapMs, Math.max(4 * paceMs, 5 * MINUTE_MS)) - paceMs) / 3;
}

/**
 * Learns how often a device is heard, from an observation that is newer than its one at `before`. Call it while
 * `arrivedAt` is still that of the earlier one.
 */
export function noteHeard(record: DeviceRecord, before: number, now: number, timeoutMs: number): void {
  const { newest, arrivedAt } = record;
  const [observedGap, arrivalGap] = [newest - before, now - arrivedAt];
  // What a gateway sends together is one report. Only a device's first batch has nothing better to go by.
  if (before < 0) record.firstArrivedAt = now;
  else if (arrivalGap > 0 || record.firstArrivedAt === now)
    record.paceMs = nextPace(record.paceMs, Math.min(timeoutMs, Math.max(observedGap, arrivalGap)));
  // A backlog says nothing of now. A slow clock or a slow gateway does, and shows itself by arriving at its own pace.
  const isCurrent = (before >= 0 && arrivalGap >= observedGap / 2) || now - newest > timeoutMs;
  record.heardAt = Math.max(record.heardAt, isCurrent ? now : Math.min(newest, now));
}
