import { boundsAround } from '../../geo/outline';
import type { PathCrossing } from '../../geo/path';
import { covers, metersOutside, stepCrossings, stepPassesThrough } from '../../geo/shape';
import { longitudeNear } from '../../geo/sphere';
import type { Direction } from '../../model/fence';
import type { Fix } from '../../model/observation';
import { MINUTE_MS } from '../../model/time';
import type { Part } from '../rule-zone';
import type { Rules } from '../rules';
import type { Device } from '../state';
import { isAccurateEnough, isOnFloor } from './fences';
import { type Moment, findVisit } from './moment';

/** Past this, the straight line between two fixes says little about the route taken. */
export const LONGEST_STEP_MS = 5 * MINUTE_MS;

/** Absorbs rounding, so that an exact fix on the line counts as being on it. */
const ON_THE_LINE_METERS = 1e-6;

function tripwiresNear(rules: Rules, from: Fix, to: Fix): Part[] {
  const a = boundsAround(from.lon, from.lat, from.accuracy + 1);
  const b = boundsAround(longitudeNear(to.lon, from.lon), to.lat, to.accuracy + 1);
  const { min, max } = Math;
  return rules.tripwires?.search(min(a[0], b[0]), min(a[1], b[1]), max(a[2], b[2]), max(a[3], b[3])) ?? [];
}

function passesThrough(part: Part, from: Fix, to: Fix): boolean {
  const ends = [from, to];
  return (
    ends.every((fix) => isAccurateEnough(part, fix) && !covers(part.shape, fix.lon, fix.lat)) &&
    stepPassesThrough(part.shape, [from.lon, from.lat], [to.lon, to.lat])
  );
}

function direction(sign: number): Direction {
  return sign > 0 ? 'left_to_right' : 'right_to_left';
}

/** A step through a wiggly line is one crossing; one in through a bend and out again is two. */
function directionsOf(crossings: PathCrossing[], net: number, wasNear: boolean): Direction[] {
  if (net !== 0) return [direction(net)];
  const [first, last] = [crossings[0], crossings.at(-1)];
  const isInAndOut = !wasNear && first && last && last.along - first.along > 1e-9;
  return isInAndOut ? [direction(first.sign), direction(-first.sign)] : [];
}

/** Finds what the step from the device's last fix to this one crossed. */
export function applyStep(rules: Rules, device: Device, fix: Fix, moment: Moment): void {
  const before = device.memory.nearLines;
  if (!rules.tripwires && !before) return;
  const from = device.fix && fix.time - device.fix.time <= LONGEST_STEP_MS ? device.fix : null;
  let after: Record<string, number | null> | undefined;
  for (const part of tripwiresNear(rules, from ?? fix, fix)) {
    if (!isOnFloor(part.zone, fix)) continue;
    if (!part.shape.isLine) {
      const isNew =
        !findVisit(device, moment, part.zone) && !moment.crossed.some((c) => c.part.zone === part.zone);
      if (from && isNew && passesThrough(part, from, fix)) moment.crossed.push({ part });
      continue;
    }
    // Crossings made while too close to tell are only added up. They count once the device is clear of the line.
    const key = `${part.zone.id}/${part.index}`;
    const carried = before?.[key];
    const crossings = from ? stepCrossings(part.shape, [from.lon, from.lat], [fix.lon, fix.lat]) : [];
    const net =
      from && carried !== null ? crossings.reduce((sum, { sign }) => sum + sign, carried ?? 0) : null;
    if (metersOutside(part.shape, fix.lon, fix.lat) <= fix.accuracy + ON_THE_LINE_METERS) {
      after = { ...after, [key]: net };
    } else if (net !== null) {
      for (const way of directionsOf(crossings, net, carried !== undefined))
        moment.crossed.push({ part, direction: way });
    }
  }
  if (!before && !after) return;
  device.memory.nearLines = after;
  device.changed = true;
}
