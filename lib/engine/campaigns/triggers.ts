import type { EventType, TriggerType } from '../../model/event';
import type { Sighting } from '../../model/position';
import { SECOND_MS } from '../../model/time';
import { BANDS } from '../../model/vocabulary';
import type { Crossing, Moment } from '../presence/moment';
import type { CampaignRule } from '../rule-items';
import type { RuleZone } from '../rule-zone';
import { type Rules, campaignsAt } from '../rules';
import { type Device, type DwellTimer, type Visit, visitTo } from '../state';
import { recordTouch } from './fence-share';
import { clearRetrigger, retriggerBlock, retriggerEnd, startRetrigger } from './retrigger';

/** Something that happened in a zone, with the campaigns that wait for it. */
export interface Trigger {
  type: TriggerType;
  zone: RuleZone;
  time: number;
  campaigns: CampaignRule[];
  /** The end of the MRT that stops these campaigns, if one does. */
  blockedUntil?: number;
  /** When the visit ended, for a trigger that follows it. */
  leftAt?: number;
  beacon?: Sighting;
}

function waitingFor(rules: Rules, zone: RuleZone, type: EventType): CampaignRule[] {
  return campaignsAt(rules, zone).filter(
    ({ trigger }) => trigger.type === type && !(type === 'enter' && trigger.band),
  );
}

/** An entry campaign with a band waits, within the visit, until a beacon is that near. */
function bandTrigger(
  rules: Rules,
  device: Device,
  { zone, visit, beacon }: NonNullable<Moment['ranged']>[number],
  time: number,
): Trigger | null {
  const campaigns = campaignsAt(rules, zone).filter(
    ({ id, trigger: { type, band } }) =>
      type === 'enter' &&
      band &&
      BANDS.indexOf(beacon.band) <= BANDS.indexOf(band) &&
      !visit.cameNear?.includes(id),
  );
  if (campaigns.length === 0 || !device.memory.visits.includes(visit)) return null;
  visit.cameNear = [...(visit.cameNear ?? []), ...campaigns.map(({ id }) => id)];
  return { type: 'enter', zone, time, campaigns, blockedUntil: blockInside(device, zone, time), beacon };
}

function dropTimers(device: Device, zoneId: string): void {
  const kept = device.memory.timers?.filter((timer) => timer.zoneId !== zoneId);
  device.memory.timers = kept?.length ? kept : undefined;
}

function startTimers(
  rules: Rules,
  device: Device,
  zone: RuleZone,
  from: number,
  away?: Partial<DwellTimer>,
): void {
  for (const { id, trigger } of waitingFor(rules, zone, 'dwell')) {
    if ((trigger.dwellAfter === 'exit') !== Boolean(away)) continue;
    const at = from + Math.round((trigger.dwellSeconds ?? 0) * SECOND_MS);
    const timers = (device.memory.timers ??= []);
    const shared = timers.find((timer) => timer.zoneId === zone.id && timer.at === at);
    if (shared) shared.campaignIds.push(id);
    else timers.push({ at, zoneId: zone.id, campaignIds: [id], ...away });
  }
}

/** With check-out on, a visit is blocked or free as a whole. With it off, only the clock matters. */
export function blockInside(device: Device, zone: RuleZone, time: number): number | undefined {
  const visit = visitTo(device, zone.id);
  return zone.checkOut && visit ? visit.blockedUntil : retriggerBlock(device, zone, time);
}

export function endVisitTriggers(
  rules: Rules,
  device: Device,
  visit: Visit,
  time: number,
  fires: boolean,
): Trigger[] {
  dropTimers(device, visit.zoneId);
  const zone = rules.zones.get(visit.zoneId);
  if (!zone?.checkOut) return [];
  for (const ask of device.memory.asks ?? []) if (ask.zoneId === zone.id) ask.leftAt ??= time;
  if (visit.fired) startRetrigger(rules, device, zone, time);
  if (!fires) return [];
  const away = { leftAt: time, blockedUntil: visit.blockedUntil };
  startTimers(rules, device, zone, time, away);
  const campaigns = waitingFor(rules, zone, 'exit');
  return campaigns.length > 0 ? [{ type: 'exit', zone, time, campaigns, ...away }] : [];
}

function crossingTrigger(rules: Rules, device: Device, zone: RuleZone, moment: Moment): Trigger {
  const crossings = moment.crossed.filter((crossing) => crossing.part.zone === zone);
  const isAlsoEntered = moment.entered.some((entry) => entry.zone === zone);
  const matches = ({ trigger }: CampaignRule, { direction }: Crossing): boolean =>
    trigger.type === 'cross'
      ? !trigger.direction || trigger.direction === direction
      : trigger.type === 'enter' && !trigger.band && !isAlsoEntered;
  const campaigns = campaignsAt(rules, zone).filter((campaign) =>
    crossings.some((c) => matches(campaign, c)),
  );
  const { time } = moment;
  return { type: 'cross', zone, time, campaigns, blockedUntil: retriggerBlock(device, zone, time) };
}

/** The entry that a device makes by staying: when its MRT ends, or when it reaches a fence that a campaign awaits. */
function repeatTrigger(rules: Rules, device: Device, visit: Visit, moment: Moment): Trigger | null {
  const zone = rules.zones.get(visit.zoneId);
  const { time } = moment;
  if (!zone || visit.since >= time || visit.outsideAt !== undefined) return null;
  if (!zone.checkOut && time === device.newest && time >= (retriggerEnd(device, zone) ?? Infinity)) {
    clearRetrigger(device, zone);
    return { type: 'enter', zone, time, campaigns: waitingFor(rules, zone, 'enter') };
  }
  const awaiting = visit.awaitingFences;
  if (!awaiting || !moment.reached.some((part) => part.zone === zone)) return null;
  visit.awaitingFences = undefined;
  const campaigns = waitingFor(rules, zone, 'enter').filter(({ id }) => awaiting.includes(id));
  return { type: 'enter', zone, time, campaigns, blockedUntil: blockInside(device, zone, time) };
}

/** Adds the triggers of a moment's crossings, entries and stays. */
export function momentTriggers(rules: Rules, device: Device, moment: Moment, triggers: Trigger[]): void {
  const { time } = moment;
  const add = (trigger: Trigger | null): void => {
    if (trigger?.campaigns.length) triggers.push(trigger);
  };
  for (const { part } of moment.crossed) recordTouch(rules, device, part, time);
  for (const part of moment.reached) recordTouch(rules, device, part, time);
  if (moment.crossed.length > 0) {
    const zones = new Set(moment.crossed.map(({ part }) => part.zone));
    for (const zone of zones) add(crossingTrigger(rules, device, zone, moment));
  }
  for (const { zone, visit, beacon } of moment.entered) {
    const blockedUntil = retriggerBlock(device, zone, visit.since);
    if (blockedUntil === undefined) clearRetrigger(device, zone);
    else if (zone.checkOut) visit.blockedUntil = blockedUntil;
    dropTimers(device, zone.id);
    startTimers(rules, device, zone, time);
    // Seen inside before the last visit's end, the device never really left.
    if (visit.since === time)
      add({ type: 'enter', zone, time, campaigns: waitingFor(rules, zone, 'enter'), blockedUntil, beacon });
  }
  if (moment.ranged) for (const ranged of moment.ranged) add(bandTrigger(rules, device, ranged, time));
  for (const visit of device.memory.visits) {
    if (device.memory.retriggerFrom || visit.awaitingFences) add(repeatTrigger(rules, device, visit, moment));
  }
}

export function timerTrigger(rules: Rules, device: Device, timer: DwellTimer): Trigger | null {
  const zone = rules.zones.get(timer.zoneId);
  if (!zone) return null;
  const { at: time, leftAt } = timer;
  const campaigns = waitingFor(rules, zone, 'dwell').filter(({ id }) => timer.campaignIds.includes(id));
  const blockedUntil = leftAt === undefined ? blockInside(device, zone, time) : timer.blockedUntil;
  return campaigns.length > 0 ? { type: 'dwell', zone, time, campaigns, blockedUntil, leftAt } : null;
}
