import { distanceMeters } from '../geo/sphere';
import type { Fix } from '../model/observation';
import { SECOND_MS } from '../model/time';
import { activityAt, applyActivity } from './campaigns/earned-activity';
import { LONGEST_STEP_MS, applyStep } from './presence/crossings';
import { applyFix } from './presence/fences';
import type { Moment } from './presence/moment';
import type { Run } from './run';
import type { Device } from './state';

function averageSpeed(from: Fix | null, to: Fix): number | undefined {
  if (!from || to.time === from.time || to.time - from.time > LONGEST_STEP_MS) return undefined;
  return distanceMeters(from.lon, from.lat, to.lon, to.lat) / ((to.time - from.time) / SECOND_MS);
}

/** Overwrites the last fix. Keeping each new object instead would leave the garbage collector a long-lived one per fix. */
export function rememberFix(device: Pick<Device, 'fix'>, fix: Fix): void {
  const { time, lon, lat, accuracy, speed, heading, battery, floor, activity } = fix;
  const kept = (device.fix ??= { time, lon, lat, accuracy, speed, heading, battery, floor, activity });
  kept.time = time;
  kept.lon = lon;
  kept.lat = lat;
  kept.accuracy = accuracy;
  kept.speed = speed;
  kept.heading = heading;
  kept.battery = battery;
  kept.floor = floor;
  kept.activity = activity;
}

/** Moves the device to a fix that counts. With `confirmsExits`, one fix outside does not yet end a visit. */
export function takeFix(run: Run, device: Device, fix: Fix, moment: Moment, confirmsExits: boolean): void {
  applyFix(run.rules, device, fix, moment, confirmsExits);
  applyStep(run.rules, device, fix, moment);
  if (run.rules.usesSpeed) {
    const average = averageSpeed(device.fix, fix);
    moment.speed = fix.speed ?? average;
    const speed = run.rules.earning.length > 0 ? (average ?? fix.speed) : undefined;
    const activity = fix.activity ?? (speed === undefined ? undefined : activityAt(speed));
    if (activity && run.rules.earning.length > 0)
      applyActivity(run, device, activity, fix.time, average === undefined);
  }
  rememberFix(device, fix);
}
