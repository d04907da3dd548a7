import { covers, metersOutside } from '../../geo/shape';
import type { Fix } from '../../model/observation';
import type { Part, RuleZone } from '../rule-zone';
import type { Rules } from '../rules';
import type { Device } from '../state';
import { type Moment, addFence, beginVisit, findVisit } from './moment';

/** A fix this good may enter a fence of any size. */
const ALWAYS_ACCURATE_METERS = 25;

export function isOnFloor(zone: RuleZone, fix: Fix): boolean {
  return fix.floor === undefined || zone.floor === null || zone.floor === fix.floor;
}

export function isAccurateEnough({ shape }: Part, fix: Fix): boolean {
  return fix.accuracy <= Math.max(ALWAYS_ACCURATE_METERS, shape.widthMeters);
}

export function enters(part: Part, fix: Fix): boolean {
  return isOnFloor(part.zone, fix) && isAccurateEnough(part, fix) && covers(part.shape, fix.lon, fix.lat);
}

/** Leaving takes more than entering did, so a phone that jitters at an edge makes one visit. */
export function stays(part: Part | undefined, fix: Fix): boolean {
  if (!part || part.shape.isLine || !isOnFloor(part.zone, fix)) return false;
  if (fix.accuracy === 0) return covers(part.shape, fix.lon, fix.lat);
  return metersOutside(part.shape, fix.lon, fix.lat) <= fix.accuracy;
}

/** Updates which fences hold the device. */
export function applyFix(rules: Rules, device: Device, fix: Fix, moment: Moment): void {
  for (const visit of device.memory.visits) {
    const parts = rules.zones.get(visit.zoneId)?.parts;
    const holds = (index: number): boolean => stays(parts?.[index], fix);
    if (visit.fences.every(holds)) continue;
    visit.fences = visit.fences.filter(holds);
    device.changed = true;
  }
  for (const part of rules.areas.search(fix.lon, fix.lat, fix.lon, fix.lat)) {
    const visit = findVisit(device, moment, part.zone);
    if (visit?.fences.includes(part.index) || !enters(part, fix)) continue;
    addFence(visit ?? beginVisit(moment, part.zone), part);
    moment.reached.push(part);
    device.changed = true;
  }
}
