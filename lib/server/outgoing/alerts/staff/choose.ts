import { MINUTE_MS } from '../../../../model/time';
import type { CompiledRule } from '../core/compile';
import type { Latches } from '../core/latches';
import type { RaisedAlert } from '../core/spells';
import { groupOf } from '../core/wording';

/** However short a rule's coalescence, a phone is reminded no more often than this. */
const RENEWAL_MS = MINUTE_MS;

/** Its incidents come in their hundreds, and it asks for them to share an allowance. */
export function isPaced({ about, coalescenceMs, source }: CompiledRule): boolean {
  return about === 'device' && coalescenceMs > 0 && Boolean(source.event?.params?.coalescence_group);
}

export function hasRested(latches: Latches, key: string, restMs: number, now: number): boolean {
  return (latches.timeOf(key) ?? -Infinity) + restMs <= now;
}

/**
 * The new incidents that staff are told of. The allowance is apart from that of the alerts, or the repeats of one
 * device's alert would keep every later device from being told of.
 */
export function chooseStarts(begun: RaisedAlert[], latches: Latches): RaisedAlert[] {
  const taken = new Set<string>();
  return begun.filter(({ rule, facts, time, spell }) => {
    if (!isPaced(rule)) return true;
    const key = `told ${rule.key} ${groupOf(rule, facts)}`;
    if (taken.has(key)) return true;
    if (!hasRested(latches, key, rule.coalescenceMs, time)) return false;
    latches.set({ key, time, deviceId: spell.deviceId });
    taken.add(key);
    return true;
  });
}

const pushedKey = ({ rule, spell }: RaisedAlert): string => `pushed ${rule.key} ${spell.zoneId}`;

export function notePushed(pushed: RaisedAlert[], latches: Latches): void {
  for (const alert of pushed) latches.set({ key: pushedKey(alert), time: alert.time, deviceId: null });
}

/** The repeat alerts that may renew a push, one for each incident. */
export function chooseRepeats(raised: RaisedAlert[], begun: RaisedAlert[], latches: Latches): RaisedAlert[] {
  const seen = new Set(begun.map(({ spell }) => spell));
  return raised.filter(
    (alert) =>
      alert.rule.coalescenceMs > 0 &&
      hasRested(latches, pushedKey(alert), RENEWAL_MS, alert.time) &&
      !seen.has(alert.spell) &&
      seen.add(alert.spell),
  );
}
