import { MINUTE_MS, SECOND_MS } from '../model/time';
import { advance, deadlines } from './advance';
import { answerAsk } from './campaigns/server-decision';
import type { Rules } from './rules';
import type { Run } from './run';
import type { Device } from './state';

/** A device that is uploading a backlog is not gone, however old its observations are. */
const QUIET_MS = MINUTE_MS;

/** A timer that was overdue on arrival waits this long, in case the next batch shows that the device had left. */
const BACKLOG_GRACE_MS = SECOND_MS;

/** Whoever asked a server gives up after 2 s. A question still open by now was lost in a crash. */
const ABANDONED_ASK_MS = 5 * SECOND_MS;

/**
 * How far the wall clock is taken to be ahead of the device's. A beacon is lost after seconds of silence,
 * so for one the device's own delay must not count as silence.
 */
function lagMs(device: Device, arrivedAt: number, hasBeacon: boolean): number {
  const lag = arrivedAt - device.newest;
  return hasBeacon || lag < 0 ? lag : 0;
}

function presenceDueAt(rules: Rules, device: Device, arrivedAt: number): number {
  const { dwell, beacon, timeout } = deadlines(rules, device);
  const next = Math.min(dwell, beacon, timeout);
  const wallTime = next + 1 + lagMs(device, arrivedAt, beacon < Infinity);
  const isBacklog = arrivedAt - device.newest > rules.app.presenceTimeoutSeconds * SECOND_MS;
  if (isBacklog || next === timeout) return Math.max(wallTime, arrivedAt + QUIET_MS);
  return wallTime > arrivedAt ? wallTime : arrivedAt + BACKLOG_GRACE_MS;
}

/** The wall-clock time at which `sweep` next has work, or Infinity. `arrivedAt` is when the device last sent anything. */
export function dueAt(rules: Rules, device: Device, arrivedAt: number): number {
  const askedAt = device.memory.asks?.[0]?.askedAt ?? Infinity;
  return Math.min(askedAt + ABANDONED_ASK_MS, presenceDueAt(rules, device, arrivedAt));
}

/** Does what is due by the wall clock for a device that has sent nothing new. */
export function sweep(run: Run, device: Device, arrivedAt: number, now: number): void {
  for (const ask of device.memory.asks ?? []) {
    if (ask.askedAt + ABANDONED_ASK_MS <= now) answerAsk(run, device, ask.id, null);
  }
  while (presenceDueAt(run.rules, device, arrivedAt) <= now) {
    const { dwell, beacon, timeout } = deadlines(run.rules, device);
    advance(run, device, Math.min(dwell, beacon, timeout) + 1);
  }
}

/** Whether the device is still taken to be where it last was. */
export function isPresent({ app }: Rules, device: Device, arrivedAt: number, now: number): boolean {
  return now - device.newest <= app.presenceTimeoutSeconds * SECOND_MS || now - arrivedAt < QUIET_MS;
}
