import type { CampaignFields, Finding } from '../../model/campaign';
import { isTooLargeToPush } from '../../model/push-size';
import { hasZoneRule } from '../../model/chooses-zones';
import { type CampaignRule, joinedSegmentOf } from '../rule-items';
import { type RuleZone, nowhere } from '../rule-zone';
import { pickedZones, picksZone } from '../zone-choice';
import { hasEnded, hoursOverlap, nextActive } from './next-active';

type Obstacle = Omit<Finding, 'severity'>;

const isLine = ({ shape }: RuleZone['parts'][number]): boolean => shape.isLine;

function triggerObstacle({ kind, trigger }: CampaignFields, zone: RuleZone): string | null {
  const isLineOnly = zone.beaconIds.length === 0 && zone.parts.every(isLine);
  if (kind === 'page' || kind === 'attribution') return isLineOnly ? 'no one is ever inside a Geoline' : null;
  if (trigger.type === 'enter')
    return trigger.band && zone.beaconIds.length === 0 ? 'there is no beacon to come near' : null;
  if (trigger.type === 'join') return null;
  if (trigger.type === 'cross') {
    if (zone.parts.some(isLine)) return null;
    if (!zone.passThrough) return 'there is no Geoline to cross';
    return trigger.direction ? 'only a Geoline has a direction' : null;
  }
  const needsExit = trigger.type === 'exit' || trigger.dwellAfter === 'exit';
  if (isLineOnly) return `a Geoline can be crossed, but not ${needsExit ? 'left' : 'stayed in'}`;
  return needsExit && !zone.checkOut ? 'check-out is off, so leaving triggers nothing' : null;
}

/** Why the campaign can never fire in this zone, as a clause. */
export function zoneObstacle(campaign: CampaignFields, zone: RuleZone): Obstacle | null {
  if (!zone.enabled) return { field: 'zoneIds', message: 'the zone is switched off' };
  const message = triggerObstacle(campaign, zone);
  if (message) return { field: 'trigger', message };
  return hoursOverlap(campaign.schedule.hours, zone.hours)
    ? null
    : { field: 'schedule.hours', message: 'the campaign’s hours never overlap the zone’s active hours' };
}

function listNames(names: string[]): string {
  const shown = names.slice(0, 2).map((name) => `“${name}”`);
  const more = names.length - shown.length;
  return more > 0 ? `${shown.join(', ')} and ${more.toLocaleString('en')} more` : shown.join(' and ');
}

export function blankVariant(variants: CampaignFields['variants']): Obstacle | null {
  const index = variants.findIndex(({ title, text }) => !title && !text);
  return index < 0
    ? null
    : {
        field: `variants.${index}.text`,
        message: `The wording “${variants[index]?.name}” has no title and no text`,
      };
}

function contentObstacle({ kind, actions, attribution, variants }: CampaignFields): Obstacle | null {
  const about = (message: string): Obstacle => ({ field: 'actions', message });
  if (kind === 'listening') return null;
  if (kind === 'attribution') {
    return attribution
      ? null
      : { field: 'attribution', message: 'It names no in-app event to link visits to.' };
  }
  if (kind === 'page') {
    const hasLink = actions.some(({ type }) => type === 'web_page' || type === 'deep_link');
    return hasLink ? null : about('It has no web page or deep link to give the app.');
  }
  if (actions.length === 0) return about('It has no action, so there is nothing to send.');
  const blank = blankVariant(variants);
  if (blank) return { field: blank.field, message: `${blank.message}.` };
  const isBlank = actions.every(
    (action) => action.type === 'message' && !action.title && !action.text && !action.payload,
  );
  return isBlank ? about('The message has no title and no text.') : null;
}

function tooLarge({ kind, actions, variants }: CampaignFields): Finding[] {
  const message =
    'The message is too large to push, so closed apps will not get it. Shorten its words or links.';
  return actions.flatMap((action, index) => {
    if (kind !== 'notification' || action.type !== 'message') return [];
    const wordings = [action, ...variants.map(({ title, text }) => ({ ...action, title, text }))];
    return wordings.some(isTooLargeToPush)
      ? { severity: 'partly', field: `actions.${index}.text`, message }
      : [];
  });
}

function whyNoZones({ zoneTags, zoneProperties }: CampaignFields): string {
  if (zoneProperties.length > 0) return 'No zone has the properties that it asks for.';
  return zoneTags.length > 0 ? 'No zone has any of its tags.' : 'It has no zones.';
}

export interface Review {
  findings: Finding[];
  /** The zones that the campaign covers, whether or not it can fire there. */
  zones: RuleZone[];
  next: ReturnType<typeof nextActive>;
}

/** Finds what keeps a campaign from ever firing, everywhere (`never`) or in some of its zones (`partly`). */
export function reviewCampaign(
  campaign: CampaignRule,
  appZones: Iterable<RuleZone>,
  now: number,
  app: { timeZone: string } = { timeZone: 'UTC' },
): Review {
  const findings: Finding[] = [];
  const everyZone = [...appZones];
  const never = (field: string, message: string): number =>
    findings.push({ severity: 'never', field, message });
  const isJoin = Boolean(joinedSegmentOf(campaign));
  const zones = isJoin ? [] : pickedZones(campaign, everyZone);
  if (zones.length === 0 && !isJoin) never('zoneIds', whyNoZones(campaign));

  const usable = isJoin ? [nowhere(app)] : [];
  const blocked = new Map<string, { field: string; names: string[] }>();
  for (const zone of zones) {
    const obstacle = zoneObstacle(campaign, zone);
    if (!obstacle) usable.push(zone);
    else if (!blocked.get(obstacle.message)?.names.push(zone.name)) {
      blocked.set(obstacle.message, { field: obstacle.field, names: [zone.name] });
    }
  }
  for (const [reason, { field, names }] of blocked) {
    const severity = usable.length > 0 ? 'partly' : 'never';
    findings.push({ severity, field, message: `It cannot fire at ${listNames(names)}: ${reason}.` });
  }

  const next = nextActive(campaign.schedule, usable, now);
  if (hasEnded(campaign.schedule, now)) never('schedule.endsAt', 'Its end is in the past.');
  else if (usable.length > 0 && !next)
    never('schedule', 'None of its hours falls within its remaining dates.');

  const content = contentObstacle(campaign);
  if (content) never(content.field, content.message);
  findings.push(...tooLarge(campaign));
  const needsItself = campaign.audience.history?.some(
    (test) => test.campaignId === campaign.id && test.operator === 'at_least' && test.times > 0,
  );
  if (needsItself) {
    const message = 'Only devices that this campaign has already fired for can get it.';
    findings.push({ severity: 'partly', field: 'audience.history', message });
  }
  const { goal } = campaign;
  if (goal?.type === 'visit' && hasZoneRule(goal) && !everyZone.some((zone) => picksZone(goal, zone))) {
    const message = 'No zone matches its goal, so no visit will count.';
    findings.push({ severity: 'partly', field: 'goal.zoneIds', message });
  }
  if (campaign.holdoutPercent === 100) never('holdoutPercent', 'Every device is held out.');
  return { findings, zones, next };
}
