import { SECOND_MS } from '../model/time';
import { enters, stays } from './presence/fences';
import { addFence, beginVisit, findVisit, startMoment } from './presence/moment';
import type { Run } from './run';
import { settle } from './settle';
import { type Device, keepEntries } from './state';
import { isPresent, sweep } from './sweep';

export interface Correction {
  /** The zones that were created, reshaped, disabled or deleted. The run's rules are the new ones. */
  zoneIds: ReadonlySet<string>;
  fireCampaigns: boolean;
  now: number;
}

/** Brings a device's visits into line with edited zones, going by its last fix. */
export function correct(run: Run, device: Device, arrivedAt: number, correction: Correction): void {
  const { rules } = run;
  const { zoneIds, now } = correction;
  sweep(run, device, arrivedAt, now);
  const timeoutMs = rules.app.presenceTimeoutSeconds * SECOND_MS;
  const { memory, fix } = device;
  // A device that is replaying the past is corrected on its own clock.
  const moment = startMoment(
    device,
    now - device.newest > timeoutMs ? device.newest : Math.max(now, device.newest),
  );
  for (const visit of memory.visits.filter(({ zoneId }) => zoneIds.has(zoneId))) {
    const zone = rules.zones.get(visit.zoneId);
    const holding = fix && visit.fences.length > 0 ? zone?.parts.filter((part) => stays(part, fix)) : [];
    visit.fences = holding?.map((part) => part.index) ?? [];
    if (visit.fences.length > 0) visit.outsideAt = undefined;
    visit.beacons = visit.beacons?.filter((hold) => zone?.beaconIds.includes(hold.beaconId));
    device.changed = true;
  }
  if (fix && device.newest - fix.time <= timeoutMs && isPresent(rules, device, arrivedAt, now)) {
    for (const part of rules.areas.at(fix.lon, fix.lat)) {
      const visit = findVisit(device, moment, part.zone);
      if (!zoneIds.has(part.zone.id) || visit?.fences.includes(part.index) || !enters(part, fix)) continue;
      addFence(visit ?? beginVisit(device, moment, part.zone), part);
    }
  }
  if (memory.nearLines || memory.touches) {
    // Both refer to fences by position, which the edit may have changed.
    memory.nearLines = keepEntries(memory.nearLines, (_, key) => !zoneIds.has(key.split('/')[0] ?? ''));
    memory.touches = keepEntries(memory.touches, (_, zoneId) => !zoneIds.has(zoneId));
    device.changed = true;
  }
  const eventsBefore = run.events.length;
  settle(run, device, moment, { reason: 'zone_changed', fires: correction.fireCampaigns });
  if (run.events.length > eventsBefore) memory.correctedAt = moment.time;
}
