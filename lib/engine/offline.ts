import type { Observation } from '../model/observation';
import { type Placeholder, placeholdersOf } from '../model/placeholders';
import type { Sighting } from '../model/position';
import { asksIfSet } from '../model/property-operators';
import type { SegmentFilter } from '../model/segment';
import { SECOND_MS } from '../model/time';
import { ENGINE_LEVEL } from '../model/vocabulary';
import { sightingIdentity } from './beacon-identity';
import { notifies } from './campaigns/limits';
import { ZONE_PREFIX } from './campaigns/placeholders';
import { clearRetrigger } from './campaigns/retrigger';
import { filtersWithin } from './recall';
import type { CampaignRule } from './rule-items';
import type { Rules } from './rules';
import type { Run } from './run';
import { type Device, type Visit, visitTo } from './state';

const DEVICE_FILTERS = ['TAGS', 'PROPERTY', 'CAMPAIGN'];

/** What an engine of level 1 would get wrong: it knows nothing of these. */
function needsLevel2({ app }: Rules, campaign: CampaignRule, placeholders: Placeholder[]): boolean {
  return (
    Boolean(campaign.trigger.band ?? (notifies(campaign) && (app.notificationLimit ?? app.quietHours))) ||
    campaign.actions.some((action) => action.type === 'message' && action.translations) ||
    placeholders.some(({ typed, name }) => typed.startsWith('{{') || name.startsWith(ZONE_PREFIX))
  );
}

/** An engine of level 2 would take "is set" and "is not set" to fail for everyone. */
function needsLevel3({ audience: { properties = [] } }: CampaignRule, filters: SegmentFilter[]): boolean {
  return [...properties, ...filters].some((test) => 'operator' in test && asksIfSet(test.operator));
}

/**
 * Whether a device cannot decide this campaign alone: it asks another server, looks at visits to any zone, changes tags,
 * quotes a zone's properties, which devices are not given, or is beyond the level of the device's engine.
 */
export function needsServer(rules: Rules, campaign: CampaignRule, engine = ENGINE_LEVEL): boolean {
  const { segmentId } = campaign.audience;
  const filters = segmentId ? filtersWithin([segmentId], rules.segments) : [];
  const placeholders = [
    ...campaign.actions.filter((action) => action.type === 'message'),
    ...campaign.variants,
  ].flatMap(placeholdersOf);
  return (
    campaign.actions.some(({ type }) => type === 'server_decision' || type === 'tag') ||
    filters.some((each) => !DEVICE_FILTERS.includes(each.filterType)) ||
    placeholders.some(({ name }) => name.startsWith(ZONE_PREFIX) && name !== `${ZONE_PREFIX}name`) ||
    (engine < 2 && needsLevel2(rules, campaign, placeholders)) ||
    (engine < 3 && needsLevel3(campaign, filters))
  );
}

/** Call it before the visits are let go, while they still say what held them. */
export function rememberLapsed({ memory, newest }: Device, ending: Visit[], time: number): void {
  const earlier = memory.lapsed?.at === newest ? memory.lapsed : { visits: [], timers: [] };
  const timers = memory.timers?.filter((timer) => ending.some(({ zoneId }) => zoneId === timer.zoneId)) ?? [];
  memory.lapsed = {
    at: newest,
    visits: [...earlier.visits, ...ending.map((visit) => ({ ...visit, since: time }))],
    timers: [...earlier.timers, ...timers],
  };
}

function wasStillHeard({ beacons, since: endedAt }: Visit, backlog: Observation[]): boolean {
  const holds = (sighting: Sighting): boolean =>
    !sighting.left && Boolean(beacons?.some(({ identity }) => identity === sightingIdentity(sighting)));
  return backlog.some(({ time, sightings }) => time <= endedAt && sightings?.some(holds));
}

/**
 * The server takes a device that is merely offline to be gone, while the device's own engine carries its visits on.
 * When the backlog shows that there was no gap, those visits begin again where they ended, firing nothing, so that
 * the exits and dwells that the device fired happen here too.
 */
export function resumeLapsedVisits(run: Run, device: Device, observations: Observation[]): void {
  const { memory, newest } = device;
  const { lapsed } = memory;
  const backlog = observations.filter(({ time }) => time > newest);
  if (!lapsed || !backlog[0]) return;
  memory.lapsed = undefined;
  device.changed = true;
  if (lapsed.at !== newest || backlog[0].time - newest > run.rules.app.presenceTimeoutSeconds * SECOND_MS)
    return;
  for (const visit of lapsed.visits) {
    const { zoneId, since, fences } = visit;
    const zone = run.rules.zones.get(zoneId);
    if (!zone || visitTo(device, zoneId) || !(fences.length > 0 || wasStillHeard(visit, backlog))) continue;
    memory.visits = [...memory.visits, visit];
    if (visit.fired) clearRetrigger(device, zone);
    const timers = [
      ...(memory.timers?.filter((timer) => timer.zoneId !== zoneId) ?? []),
      ...lapsed.timers.filter((timer) => timer.zoneId === zoneId),
    ];
    memory.timers = timers.length > 0 ? timers : undefined;
    run.events.push({ type: 'enter', deviceId: device.profile.deviceId, zoneId, time: since });
  }
}
