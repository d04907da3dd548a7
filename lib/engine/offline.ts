import { SECOND_MS } from '../model/time';
import { filtersWithin } from './campaigns/recall';
import { clearRetrigger } from './campaigns/retrigger';
import { serverDecisionOf } from './campaigns/server-decision';
import type { CampaignRule, Rules } from './rules';
import type { Run } from './run';
import { type Device, visitTo } from './state';

const DEVICE_FILTERS = ['TAGS', 'PROPERTY', 'CAMPAIGN'];

/** Whether a device cannot decide this campaign alone: it asks another server, or looks at visits to any zone. */
export function needsServer({ segments }: Rules, campaign: CampaignRule): boolean {
  const { segmentId } = campaign.audience;
  const filters = segmentId ? filtersWithin([segmentId], segments) : [];
  return (
    Boolean(serverDecisionOf(campaign)) || filters.some((each) => !DEVICE_FILTERS.includes(each.filterType))
  );
}

/**
 * The server times out a device that is merely offline, while the device's own engine carries its visits on.
 * When the backlog, which begins at `time`, shows that there was no gap, those visits begin again where they ended,
 * firing nothing, so that the exits and dwells that the device fired happen here too.
 */
export function resumeLapsedVisits(run: Run, device: Device, time: number): void {
  const { memory, newest } = device;
  const { lapsed } = memory;
  if (!lapsed || time <= newest) return;
  memory.lapsed = undefined;
  device.changed = true;
  if (lapsed.at !== newest || time - newest > run.rules.app.presenceTimeoutSeconds * SECOND_MS) return;
  for (const visit of lapsed.visits) {
    const { zoneId } = visit;
    const zone = run.rules.zones.get(zoneId);
    if (!zone || visit.fences.length === 0 || visitTo(device, zoneId)) continue;
    memory.visits = [...memory.visits, { ...visit, since: newest }];
    if (visit.fired) clearRetrigger(device, zone);
    const timers = lapsed.timers?.filter((timer) => timer.zoneId === zoneId) ?? [];
    if (timers.length > 0) memory.timers = [...(memory.timers ?? []), ...timers];
    run.events.push({ type: 'enter', deviceId: device.profile.deviceId, zoneId, time: newest });
  }
}
