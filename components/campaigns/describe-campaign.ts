import { formatDuration, formatSpeed, formatTime, plural } from '@/lib/client/format';
import { summarizeHours } from '@/lib/client/hours-summary';
import type { Action, ActionOf } from '@/lib/model/action';
import type { CampaignFields } from '@/lib/model/campaign';
import { nameDirection } from '@/lib/model/fence';
import { asksIfSet } from '@/lib/model/property-operators';

export const KINDS = {
  notification: 'Notification',
  listening: 'Listening',
  page: 'Page',
  attribution: 'Attribution',
};

export const ACTIONS: Record<Action['type'], string> = {
  message: 'Message',
  web_page: 'Web page',
  deep_link: 'Deep link',
  wallet_pass: 'Wallet pass',
  custom: 'Custom data',
  tag: 'Tag change',
  server_decision: 'Server decision',
};

/** Page and attribution campaigns have no trigger and no limits. */
export const isTriggered = (kind: CampaignFields['kind']): boolean =>
  kind === 'notification' || kind === 'listening';

export interface CampaignNames {
  /** The zones, or the segment whose joining is the trigger. */
  places: string;
  /** Of the audience's segment. */
  segmentName?: string;
  /** What the zones call the trigger's direction. */
  directionName?: string;
  timeZone: string;
}

const and = new Intl.ListFormat('en-GB');

type Part = string | number | false | null | undefined;
const given = (...parts: Part[]): string[] =>
  parts.filter((part) => typeof part === 'string').filter(Boolean);

/** "10 minutes", but "day" for "1 day", to follow "per" or "every". */
const span = (seconds: number): string => formatDuration(seconds).replace(/^1 (\w+)$/, '$1');

export function describeSegment(segments: { id: string; name: string }[] | undefined, id: string): string {
  const name = segments?.find((segment) => segment.id === id)?.name;
  return name ? `“${name}”` : 'a segment';
}

/** "enters the Shop": what a device does. */
export function describeTrigger(
  { kind, trigger }: Pick<CampaignFields, 'kind' | 'trigger'>,
  places: string,
  directionName?: string,
): string {
  if (kind === 'page') return `is in ${places}`;
  if (kind === 'attribution') return `visits ${places}`;
  const { type, dwellSeconds = 0, dwellAfter, direction, band } = trigger;
  if (type === 'join') return `joins ${places}`;
  if (type === 'enter' && band)
    return `comes within the ${band.replace('_', '-')} range of a beacon in ${places}`;
  if (type === 'cross' && directionName) return `crosses ${places} going “${directionName}”`;
  if (type === 'cross') return `crosses ${places}${direction ? ` from ${nameDirection(direction)}` : ''}`;
  if (type !== 'dwell') return `${type === 'enter' ? 'enters' : 'leaves'} ${places}`;
  return `${dwellAfter === 'exit' ? 'has been away from' : 'stays in'} ${places} for ${formatDuration(dwellSeconds)}`;
}

export function describeConditions({
  fenceShare,
  speed,
  earnedActivity,
}: CampaignFields['conditions']): string[] {
  const { minMetersPerSecond: least, maxMetersPerSecond: most } = speed ?? {};
  const range = given(
    least !== undefined && `at least ${formatSpeed(least)}`,
    most !== undefined && `at most ${formatSpeed(most)}`,
  );
  return given(
    fenceShare && `has reached ${fenceShare.percent}% of the fences${fenceShare.inOrder ? ' in order' : ''}`,
    range.length > 0 && `is going ${and.format(range)}`,
    earnedActivity &&
      `has earned it by ${earnedActivity.activity}${earnedActivity.tellsLoss ? ' (and is told if it loses that)' : ''}`,
  );
}

function describeAudience(
  { tags, properties = [], history = [] }: CampaignFields['audience'],
  segmentName?: string,
): string[] {
  const compared = properties.filter(({ operator }) => !asksIfSet(operator));
  return given(
    segmentName && `is in “${segmentName}”`,
    tags?.trim() && `is tagged ${tags.trim()}`,
    ...properties
      .filter(({ operator }) => asksIfSet(operator))
      .map(({ property, operator }) =>
        operator === 'is_set' ? `has “${property}” set` : `has no “${property}”`,
      ),
    compared.length > 0 && `has a matching ${and.format(compared.map(({ property }) => `“${property}”`))}`,
    history.length > 0 && 'has a matching campaign history',
  );
}

function describeLimits(limits: CampaignFields['limits']): string[] {
  const { minEvents = 1, maxEvents, maxEventsPeriodSeconds: period, cooldownSeconds } = limits;
  return given(
    minEvents > 1 && `only after ${plural(minEvents - 1, 'earlier trigger')}`,
    maxEvents &&
      `at most ${maxEvents === 1 ? 'once' : `${maxEvents} times`} ${period ? `every ${span(period)}` : 'ever'}`,
    cooldownSeconds && `at least ${formatDuration(cooldownSeconds)} apart`,
  );
}

function describeTagging({ addTags, removeTags }: ActionOf<'tag'>): string[] {
  const quoted = (tags: string[]): string => and.format(tags.map((tag) => `“${tag}”`));
  return given(
    addTags.length > 0 && `tag it ${quoted(addTags)}`,
    removeTags.length > 0 && `untag it ${quoted(removeTags)}`,
  );
}

function describeEffect({ kind, actions, attribution }: CampaignFields): string {
  if (kind === 'attribution')
    return `credit the visit to an earlier “${attribution?.actionName ?? '…'}” in the app`;
  if (kind === 'page') return 'give the app its link on request';
  const ask = actions.some(({ type }) => type === 'server_decision') ? 'ask your server, then ' : '';
  const tagging = actions.filter((action) => action.type === 'tag').flatMap(describeTagging);
  if (kind === 'listening') return ask + and.format(['silently tell the app and your webhooks', ...tagging]);
  const things = actions.flatMap((action) => {
    if (action.type === 'server_decision' || action.type === 'tag') return [];
    if (action.type === 'message' && action.title) return `“${action.title}”`;
    return action.type === 'custom' ? 'custom data' : `a ${ACTIONS[action.type].toLowerCase()}`;
  });
  const content = and.format(things) || (ask ? 'its answer' : tagging.length === 0 && 'nothing');
  return ask + and.format(given(content && `send ${content}`, ...tagging));
}

function describeSchedule(
  { startsAt, endsAt, spans = [], hours = [] }: CampaignFields['schedule'],
  timeZone: string,
): string[] {
  const dates = given(
    startsAt && `from ${formatTime(startsAt, timeZone)}`,
    endsAt && `until ${formatTime(endsAt, timeZone)}`,
  );
  return given(
    hours.length > 0 && summarizeHours(hours).replace('Every', 'every'),
    spans.length > 0 ? 'on the chosen dates' : dates.join(' '),
  );
}

function describeTests({ audience, conditions }: CampaignFields, segmentName?: string): string {
  return and.format([...describeAudience(audience, segmentName), ...describeConditions(conditions)]);
}

/** One sentence that says what the campaign will do. */
export function describeCampaign(
  campaign: CampaignFields,
  { places, segmentName, directionName, timeZone }: CampaignNames,
): string {
  const tests = describeTests(campaign, segmentName);
  const clauses = given(
    `When a device ${describeTrigger(campaign, places, directionName)}${tests && ` and ${tests}`}`,
    ...describeSchedule(campaign.schedule, timeZone),
    describeEffect(campaign),
    isTriggered(campaign.kind) && and.format(describeLimits(campaign.limits)),
  );
  return `${clauses.join(', ')}.`;
}

/** The same in parts, by heading. One that does not apply is empty. */
export function describeAspects(
  campaign: CampaignFields,
  { places, segmentName, directionName, timeZone }: CampaignNames,
): Record<string, string> {
  const { kind, schedule, limits, holdoutPercent } = campaign;
  const capital = (text: string): string => text.replace(/^./, (letter) => letter.toUpperCase());
  const tests = describeTests(campaign, segmentName);
  const times = describeSchedule(schedule, timeZone).join(', ') || 'at any time';
  return {
    When: `A device ${describeTrigger(campaign, places, directionName)}, ${times}`,
    Who: given(
      tests ? `Any device that ${tests}` : 'Everyone',
      holdoutPercent > 0 && `except ${holdoutPercent}% held out`,
    ).join(', '),
    'How often': isTriggered(kind)
      ? capital(and.format(describeLimits(limits))) || 'No limit of its own'
      : '',
    What: capital(describeEffect(campaign)),
  };
}
