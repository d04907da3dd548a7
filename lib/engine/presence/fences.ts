import { covers, metersOutside } from '../../geo/shape';
import type { Fix } from '../../model/observation';
import type { Part, RuleZone } from '../rule-zone';
import type { Rules } from '../rules';
import type { Device, Visit } from '../state';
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

/** The commonest case, which needs no look-up of the zone: its one fence is among those at hand, and still holds it. */
function isPlainlyHeld({ zoneId, fences, outsideAt }: Visit, near: Part[], fix: Fix): boolean {
  if (outsideAt !== undefined || fences.length !== 1) return false;
  for (const part of near) if (part.zone.id === zoneId && part.index === fences[0]) return stays(part, fix);
  return false;
}

function holdOrRelease(rules: Rules, device: Device, visit: Visit, fix: Fix, confirmsExits: boolean): void {
  const parts = rules.zones.get(visit.zoneId)?.parts;
  const holds = (index: number): boolean => stays(parts?.[index], fix);
  const { outsideAt } = visit;
  if (outsideAt === undefined && visit.fences.every(holds)) return;
  device.changed = true;
  const holding = visit.fences.filter(holds);
  const isLeaving =
    holding.length === 0 &&
    !visit.beacons?.length &&
    parts?.every((part) => part.shape.isLine || !enters(part, fix));
  // The noise filter's second half: the first fix outside only starts the wait for another.
  if (isLeaving && confirmsExits && fix.time <= (outsideAt ?? fix.time)) visit.outsideAt = fix.time;
  else {
    visit.fences = holding;
    if (!isLeaving) visit.outsideAt = undefined;
  }
}

/** Updates which fences hold the device. */
export function applyFix(
  rules: Rules,
  device: Device,
  fix: Fix,
  moment: Moment,
  confirmsExits: boolean,
): void {
  const near = rules.areas.at(fix.lon, fix.lat);
  for (const visit of device.memory.visits) {
    if (!isPlainlyHeld(visit, near, fix)) holdOrRelease(rules, device, visit, fix, confirmsExits);
  }
  for (const part of near) {
    const visit = findVisit(device, moment, part.zone);
    if (visit?.fences.includes(part.index) || !enters(part, fix)) continue;
    addFence(visit ?? beginVisit(device, moment, part.zone), part);
    moment.reached.push(part);
    device.changed = true;
  }
}
