import type { CampaignFields } from '../../model/campaign';
import { SECOND_MS } from '../../model/time';
import type { Part, RuleZone } from '../rule-zone';
import { type Rules, campaignsAt } from '../rules';
import { type Device, keepEntries } from '../state';

type FenceShare = NonNullable<CampaignFields['conditions']['fenceShare']>;

/** Twice the most fences that a zone can have. */
const MOST_TOUCHES = 2_000;

/** How long any campaign cares that one of this zone's fences was touched. */
function windowMs(rules: Rules, zone: RuleZone | undefined): number {
  let seconds = 0;
  for (const { conditions } of zone ? campaignsAt(rules, zone) : []) {
    seconds = Math.max(seconds, conditions.fenceShare?.withinSeconds ?? 0);
  }
  return seconds * SECOND_MS;
}

export function recordTouch(rules: Rules, device: Device, { zone, index }: Part, time: number): void {
  const window = windowMs(rules, zone);
  if (window === 0) return;
  const touches = keepEntries(device.memory.touches, (list, zoneId) =>
    list.some(([, at]) => time - at <= windowMs(rules, rules.zones.get(zoneId))),
  );
  const recent = touches?.[zone.id]?.filter(([, at]) => time - at <= window).slice(-MOST_TOUCHES) ?? [];
  device.memory.touches = { ...touches, [zone.id]: [...recent, [index, time]] };
  device.changed = true;
}

/** The length of the longest strictly rising subsequence. */
function longestInOrder(fences: number[]): number {
  const smallestEnds: number[] = [];
  for (const fence of fences) {
    const length = smallestEnds.findIndex((end) => end >= fence);
    smallestEnds[length < 0 ? smallestEnds.length : length] = fence;
  }
  return smallestEnds.length;
}

export function hasFenceShare(share: FenceShare, device: Device, zone: RuleZone, time: number): boolean {
  const fences = (device.memory.touches?.[zone.id] ?? [])
    .filter(([, at]) => time - at <= share.withinSeconds * SECOND_MS)
    .sort((a, b) => a[1] - b[1] || a[0] - b[0])
    .map(([fence]) => fence);
  const reached = share.inOrder ? longestInOrder(fences) : new Set(fences).size;
  return reached * 100 >= share.percent * zone.parts.length;
}
