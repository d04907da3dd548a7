import type { Sighting } from '../../model/position';
import { SECOND_MS } from '../../model/time';
import { BANDS, type Band } from '../../model/vocabulary';
import { sightingIdentity, sightingKeys } from '../beacon-identity';
import type { AppRule, BeaconRule } from '../rule-items';
import type { RuleZone } from '../rule-zone';
import type { Rules } from '../rules';
import type { Run } from '../run';
import type { BeaconHold, Device, Visit } from '../state';
import { type Moment, beginVisit, findVisit } from './moment';

/** What most iBeacons are calibrated to. */
const USUAL_TX_POWER = -59;

/** The weight of the newest reading: one stray reading moves the estimate by less than half. */
const SMOOTHING = 0.4;

/** A beacon that stands for a whole UUID matches any number of transmitters, so only the latest are remembered. */
const MOST_SIGNALS = 200;
const MOST_HOLDS = 20;

/** Free-space loss: the signal falls by 20 dB for each tenfold distance. */
export function beaconDistanceMeters(rssi: number, txPower: number | null | undefined): number {
  return 10 ** (((txPower ?? USUAL_TX_POWER) - rssi) / 20);
}

export function bandAt(meters: number, edges: AppRule['beaconBands']): Band {
  if (meters <= edges.immediate) return 'immediate';
  if (meters <= edges.near) return 'near';
  if (meters <= edges.mediumFar) return 'medium_far';
  return meters <= edges.far ? 'far' : 'high_far';
}

export function beaconsMatching(rules: Rules, sighting: Sighting): BeaconRule[] {
  return [...new Set(sightingKeys(sighting).flatMap((key) => rules.beaconsByKey.get(key) ?? []))];
}

/** A beacon heard at no known distance may be anywhere in range, so it counts as the farthest band. */
function isInEntryBand({ entryBands }: RuleZone, band: Band = 'high_far'): boolean {
  const position = BANDS.indexOf(band);
  return position >= BANDS.indexOf(entryBands.from) && position <= BANDS.indexOf(entryBands.to);
}

function smoothedRssi(
  device: Device,
  identity: string,
  sighting: Sighting,
  time: number,
): number | undefined {
  const previous = device.memory.signals?.[identity]?.rssi;
  const reading = sighting.rssi ?? previous;
  const rssi =
    reading === undefined ? undefined : reading + (1 - SMOOTHING) * ((previous ?? reading) - reading);
  (device.memory.signals ??= {})[identity] = { time, rssi: sighting.left ? undefined : rssi };
  return rssi;
}

function hold(visit: Visit, fresh: BeaconHold): void {
  const holds = visit.beacons ?? [];
  const same = holds.find(
    ({ identity, beaconId }) => identity === fresh.identity && beaconId === fresh.beaconId,
  );
  const others = holds.filter((other) => other !== same);
  if (others.length >= MOST_HOLDS)
    others.splice(
      Math.max(
        0,
        others.findIndex(({ isRegion }) => !isRegion),
      ),
      1,
    );
  visit.beacons = [...others, same?.isRegion ? { ...fresh, isRegion: true } : fresh];
  if (visit.outsideAt === undefined) return;
  // The fix outside has let go of the fences, but the visit goes on.
  visit.fences = [];
  visit.outsideAt = undefined;
}

/**
 * Kept only once a sighting has come from before its visit was ended for silence. It follows the longest delay of late,
 * and is dropped when sightings come promptly again.
 */
function noteUploadDelay({ now, rules }: Run, { memory }: Device, time: number): void {
  const known = memory.uploadDelay;
  if (!known || now === null) return;
  const ms = Math.min(now - time, rules.app.presenceTimeoutSeconds * SECOND_MS);
  if (ms >= known.ms || now - known.at > 3 * known.ms)
    memory.uploadDelay = ms > 0 ? { ms, at: now } : undefined;
}

function applySighting(run: Run, device: Device, sighting: Sighting, time: number, moment: Moment): void {
  const identity = sightingIdentity(sighting);
  const beacons = beaconsMatching(run.rules, sighting);
  // Leaving a region that nobody registered still leaves the beacons within it.
  if (beacons.length === 0 && !sighting.left) return;
  const rssi = smoothedRssi(device, identity, sighting, time);
  device.changed = true;
  if (sighting.left) {
    for (const visit of device.memory.visits) {
      visit.beacons = visit.beacons?.filter(
        (hold) => !hold.identity.startsWith(identity) && hold.beaconId !== sighting.beaconId,
      );
    }
    return;
  }
  for (const beacon of beacons) {
    run.heard.set(beacon.id, Math.max(time, run.heard.get(beacon.id) ?? 0));
    const meters =
      rssi === undefined ? undefined : beaconDistanceMeters(rssi, beacon.txPower ?? sighting.txPower);
    const band =
      sighting.band ?? (meters === undefined ? undefined : bandAt(meters, run.rules.app.beaconBands));
    for (const zone of run.rules.zonesByBeacon.get(beacon.id) ?? []) {
      const open = findVisit(device, moment, zone);
      if (!open?.beacons?.length && !isInEntryBand(zone, band)) continue;
      const visit = open ?? beginVisit(device, moment, zone, { ...sighting, band });
      if (!open && visit.since > moment.time) device.memory.uploadDelay ??= { ms: 0, at: 0 };
      if (band) (moment.ranged ??= []).push({ zone, visit, beacon: { ...sighting, band } });
      hold(visit, { identity, beaconId: beacon.id, heardAt: time, isRegion: sighting.entered || undefined });
    }
  }
}

/** Updates which beacons hold the device. */
export function applySightings(
  run: Run,
  device: Device,
  sightings: Sighting[],
  time: number,
  moment: Moment,
): void {
  for (const sighting of sightings) applySighting(run, device, sighting, time, moment);
  device.changed ||= Boolean(device.memory.uploadDelay);
  noteUploadDelay(run, device, time);
}

export function forgetSignals({ app }: Rules, device: Device, time: number): void {
  const { signals = {} } = device.memory;
  const timeOf = (identity: string): number => signals[identity]?.time ?? 0;
  const identities = Object.keys(signals);
  const oldest = time - app.beaconTimeoutSeconds * SECOND_MS;
  const going = identities.filter((identity) => timeOf(identity) < oldest);
  // Dropping half at once keeps a flood of new transmitters from being sorted for every observation.
  if (identities.length - going.length > MOST_SIGNALS)
    going.push(...identities.sort((a, b) => timeOf(a) - timeOf(b)).slice(going.length, -MOST_SIGNALS / 2));
  if (going.length === 0) return;
  for (const identity of going) Reflect.deleteProperty(signals, identity);
  if (going.length === identities.length) device.memory.signals = undefined;
  device.changed = true;
}
