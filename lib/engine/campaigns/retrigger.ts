import { SECOND_MS } from '../../model/time';
import type { RuleZone } from '../rule-zone';
import type { Rules } from '../rules';
import { type Device, keepEntries, visitTo } from '../state';

/** When the zone's MRT ends for this device, if it has been started. */
export function retriggerEnd(device: Device, zone: RuleZone): number | undefined {
  const from = device.memory.retriggerFrom?.[zone.id];
  return from === undefined || zone.retriggerSeconds === 0
    ? undefined
    : from + zone.retriggerSeconds * SECOND_MS;
}

/** When the zone can trigger again, if it cannot at `time`. */
export function retriggerBlock(device: Device, zone: RuleZone, time: number): number | undefined {
  const end = retriggerEnd(device, zone);
  return end !== undefined && time < end ? end : undefined;
}

export function startRetrigger(rules: Rules, device: Device, zone: RuleZone, time: number): void {
  if (zone.retriggerSeconds === 0) return;
  // One that has ended still matters to a device that is inside, which it will trigger again.
  const running = keepEntries(device.memory.retriggerFrom, (_, zoneId) => {
    const other = rules.zones.get(zoneId);
    return Boolean(other && (retriggerBlock(device, other, time) ?? visitTo(device, zoneId)));
  });
  device.memory.retriggerFrom = { ...running, [zone.id]: time };
  device.changed = true;
}

export function clearRetrigger(device: Device, zone: RuleZone): void {
  if (device.memory.retriggerFrom?.[zone.id] === undefined) return;
  device.memory.retriggerFrom = keepEntries(device.memory.retriggerFrom, (_, zoneId) => zoneId !== zone.id);
  device.changed = true;
}
