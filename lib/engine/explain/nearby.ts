import { boundsAround } from '../../geo/outline';
import { metersOutside } from '../../geo/shape';
import { distanceMeters, longitudeNear } from '../../geo/sphere';
import type { NearbyCampaign } from '../../model/device';
import type { LonLat } from '../../model/fence';
import type { Fix } from '../../model/observation';
import { SECOND_MS } from '../../model/time';
import { recordTouch } from '../campaigns/fence-share';
import { judge } from '../campaigns/judge';
import { blockInside } from '../campaigns/triggers';
import { NEARBY_METERS } from '../nearest-zones';
import { enters } from '../presence/fences';
import { rememberVisit } from '../recall';
import type { CampaignRule } from '../rule-items';
import type { Part, RuleZone } from '../rule-zone';
import type { Rules } from '../rules';
import type { Verdict } from '../run';
import { type Device, visitTo } from '../state';
import { picksZone } from '../zone-choice';
import { zoneObstacle } from './checks';
import { obstacleOf } from './decision-sentence';

export interface Surroundings {
  rules: Rules;
  /** Disabled zones and drafts too: they are often the answer to "why didn't it fire?". */
  zones: Iterable<RuleZone>;
  campaigns: Iterable<CampaignRule>;
  beaconPositions: ReadonlyMap<string, LonLat | null>;
  /** The reader's, for the times in sentences. */
  locale?: string;
}

interface Place {
  zone: RuleZone;
  meters: number;
  part?: Part;
}

function placeOf(zone: RuleZone, { lon, lat }: Fix, beacons: Surroundings['beaconPositions']): Place {
  const [west, south, east, north] = boundsAround(lon, lat, NEARBY_METERS);
  let place: Place = { zone, meters: Infinity };
  for (const part of zone.parts) {
    const { bounds } = part;
    const shift = longitudeNear(lon, (bounds[0] + bounds[2]) / 2) - lon;
    if (bounds[1] > north || bounds[3] < south || bounds[0] > east + shift || bounds[2] < west + shift)
      continue;
    const meters = metersOutside(part.shape, lon, lat);
    if (meters < place.meters) place = { zone, meters, part };
  }
  for (const id of zone.beaconIds) {
    const position = beacons.get(id);
    const meters = position ? distanceMeters(...position, lon, lat) : Infinity;
    if (meters < place.meters) place = { zone, meters };
  }
  return place;
}

/** Judges a copy of the device to which the campaign's trigger has just happened. */
function judgeTrigger(
  rules: Rules,
  real: Device,
  campaign: CampaignRule,
  place: Place,
  now: number,
): Verdict {
  const { zone, part } = place;
  // React Native has no `structuredClone`.
  const device: Device = { ...real, memory: JSON.parse(JSON.stringify(real.memory)) };
  const { memory } = device;
  const visit = visitTo(device, zone.id);
  const { type, dwellAfter } = campaign.trigger;
  const isTriggered = campaign.kind !== 'page';
  let blockedUntil = isTriggered ? blockInside(device, zone, now) : undefined;
  if (isTriggered && visit && type === 'enter' && zone.checkOut && zone.retriggerSeconds > 0) {
    const left = visit.fired ? now + zone.retriggerSeconds * SECOND_MS : visit.blockedUntil;
    blockedUntil = left !== undefined && left > now ? left : undefined;
  }
  if (isTriggered && (type === 'exit' || (type === 'dwell' && dwellAfter === 'exit'))) {
    memory.visits = memory.visits.filter((other) => other !== visit);
    rememberVisit(rules.recall, device, [zone.id, visit?.since ?? now, now]);
  } else if (!visit && !part?.shape.isLine) memory.visits.push({ zoneId: zone.id, since: now, fences: [] });
  if (part) recordTouch(rules, device, part, now);
  return judge({ rules, now: null }, device, campaign, { zone, time: now, blockedUntil }, device.fix?.speed);
}

function occasionOf({ kind, trigger }: CampaignRule, isInside: boolean, isWaiting: boolean): string {
  if (kind === 'page') return isInside ? 'if the app asked now' : 'if the app asked from inside';
  if (trigger.type === 'enter')
    return isInside ? 'if the device left and came back' : 'if the device entered now';
  if (trigger.type === 'cross') return 'if the device crossed now';
  if (trigger.type === 'exit') return isInside ? 'if the device left now' : 'if the device entered and left';
  if (trigger.dwellAfter !== 'exit')
    return isInside ? 'if the device stays long enough' : 'if the device entered now and stayed long enough';
  if (isWaiting) return 'if the device stays away long enough';
  return `if the device ${isInside ? 'left now' : 'entered, left'} and stayed away long enough`;
}

/** A wait starts only as a device enters or leaves, and only for the campaigns that are published then. */
function isWaitingFor({ memory }: Device, campaign: CampaignRule, zone: RuleZone): boolean {
  return (
    memory.timers?.some((timer) => timer.zoneId === zone.id && timer.campaignIds.includes(campaign.id)) ??
    false
  );
}

const NO_WAIT =
  'a stay counts once a visit, and this visit began before the campaign did or has already had its turn';

function prospect(
  { rules, locale }: Surroundings,
  device: Device,
  campaign: CampaignRule,
  place: Place,
  now: number,
): NearbyCampaign {
  const { zone, meters, part } = place;
  const isInside = Boolean(visitTo(device, zone.id));
  const isUnsure =
    !isInside && meters === 0 && part && !part.shape.isLine && device.fix && !enters(part, device.fix);
  const { kind, trigger } = campaign;
  const isWaiting = isWaitingFor(device, campaign, zone);
  const needsWait = kind !== 'page' && isInside && trigger.type === 'dwell' && trigger.dwellAfter !== 'exit';
  const standing =
    (campaign.status === 'draft' ? 'the campaign is a draft' : zoneObstacle(campaign, zone)?.message) ??
    (isUnsure ? 'the last position is within the fence, but too inaccurate or on another floor' : null) ??
    (needsWait && !isWaiting ? NO_WAIT : null);
  const verdict = standing ? null : judgeTrigger(rules, device, campaign, place, now);
  const segmentName = rules.segments.get(campaign.audience.segmentId ?? '')?.name;
  const obstacle = verdict
    ? obstacleOf({ ...verdict, time: now, timeZone: zone.timeZone, campaign, segmentName, locale })
    : standing;
  return {
    campaignId: campaign.id,
    campaignName: campaign.name,
    zoneId: zone.id,
    zoneName: zone.name,
    distanceMeters: Math.round(meters),
    isInside,
    wouldFire: !obstacle,
    outcome: verdict?.outcome ?? null,
    sentence: obstacle
      ? `Would not fire: ${obstacle}.`
      : `Would fire ${occasionOf(campaign, isInside, isWaiting)}.`,
  };
}

/** Each campaign that has a zone within 50 km, nearest first, and what it would decide there now. */
export function nearbyCampaigns(around: Surroundings, device: Device, now: number): NearbyCampaign[] {
  const places: Place[] = [];
  for (const zone of around.zones) {
    const place = device.fix ? placeOf(zone, device.fix, around.beaconPositions) : { zone, meters: Infinity };
    if (visitTo(device, zone.id)) place.meters = 0;
    if (place.meters <= NEARBY_METERS) places.push(place);
  }
  places.sort((a, b) => a.meters - b.meters || Number(b.zone.enabled) - Number(a.zone.enabled));
  return [...around.campaigns]
    .filter(({ status, kind }) => status !== 'archived' && kind !== 'attribution')
    .flatMap((campaign) => {
      const place = places.find(({ zone }) => picksZone(campaign, zone));
      return place ? prospect(around, device, campaign, place, now) : [];
    })
    .sort((a, b) => a.distanceMeters - b.distanceMeters);
}
