import type { CampaignFields } from '../../model/campaign';
import type { DecisionDetail } from '../../model/decision';
import { CLOCK_PARTS, DATE_PARTS, DEFAULT_LOCALE, timeFormat } from '../../model/locale';
import type { Outcome } from '../../model/vocabulary';
import { localTime } from '../local-time';
import { missClause } from './miss-clause';

export interface Explained {
  outcome: Outcome;
  detail?: DecisionDetail;
  time: number;
  /** The zone's, which clock times are given in. */
  timeZone: string;
  /** The reader's, for dates and times. */
  locale?: string;
  /** Give it only as it was at the time: with it, the sentence quotes its settings. */
  campaign?: CampaignFields;
  segmentName?: string;
}

function dayOf(time: number, { timeZone, locale = DEFAULT_LOCALE }: Explained): string {
  return timeFormat(locale, { ...DATE_PARTS, timeZone }).format(time);
}

function clockOf(time: number, { timeZone, locale }: Explained): string {
  if (locale) return timeFormat(locale, { ...CLOCK_PARTS, timeZone }).format(time);
  const { minute } = localTime(timeZone, time);
  return [Math.floor(minute / 60), minute % 60].map((part) => String(part).padStart(2, '0')).join(':');
}

const DAYS = ['Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday', 'Sunday'];

/** "at 18:40" on the day of the decision, else "on 5 Jun 2026 at 18:40". */
function when(until: number, decision: Explained): string {
  const { time, timeZone } = decision;
  const isSameDay = localTime(timeZone, time).day === localTime(timeZone, until).day;
  return `${isSameDay ? '' : `on ${dayOf(until, decision)} `}at ${clockOf(until, decision)}`;
}

function causeOf({ detail, campaign, segmentName }: Explained): string {
  const { audience, conditions } = campaign ?? {};
  const misses = detail?.misses?.map(missClause).join('; ');
  if (misses && detail?.cause !== 'segment') return misses;
  // Decisions that were stored by an earlier release have no misses.
  switch (detail?.cause) {
    case 'tags':
      return `the device’s tags do not match ${audience?.tags?.trim() ?? 'the audience'}`;
    case 'property': {
      const names = [...new Set(audience?.properties?.map((test) => `“${test.property}”`))].join(' or ');
      return `${names ? `the device’s ${names}` : 'a property of the device'} is missing or does not match`;
    }
    case 'history':
      return 'the campaigns that fired for the device before do not match the audience';
    case 'segment':
      return `the device is not in the ${segmentName ? `segment “${segmentName}”` : 'campaign’s segment'}${misses ? `, because ${misses}` : ''}`;
    case 'fence_share': {
      const share = conditions?.fenceShare;
      const amount = share ? `${share.percent}%` : 'enough';
      return `the device has not reached ${amount} of the zone’s fences${share?.inOrder ? ' in order' : ''} in time`;
    }
    case 'speed':
      return 'the device’s speed is unknown or outside the campaign’s range';
    case 'earned_activity':
      return `the device has not earned it by ${conditions?.earnedActivity?.activity ?? 'its activity'}`;
    default:
      return 'the device does not meet the campaign’s requirements';
  }
}

/** What stopped the campaign, as a clause. Null when nothing did. */
export function obstacleOf(decision: Explained): string | null {
  const { outcome, detail = {}, time, timeZone, campaign } = decision;
  const until = detail.until === undefined ? '' : when(detail.until, decision);
  const owner = campaign?.limits.group ? `the group “${campaign.limits.group}”` : 'the campaign';
  switch (outcome) {
    case 'fired':
      return null;
    case 'paused':
      return 'the campaign is paused';
    case 'outside_dates':
      return `${dayOf(time, decision)} at ${clockOf(time, decision)} is outside the campaign’s dates`;
    case 'outside_hours': {
      const whose = detail.cause === 'zone_hours' ? 'zone’s active' : 'campaign’s';
      return `${DAYS[localTime(timeZone, time).weekday]} ${clockOf(time, decision)} is outside the ${whose} hours`;
    }
    case 'retrigger':
      return until ? `this zone can trigger again ${until}` : 'this zone cannot trigger again yet';
    case 'audience':
    case 'condition':
      return causeOf(decision);
    case 'min_events':
      return `this is trigger ${detail.count ?? 1}, and the campaign waits for ${campaign?.limits.minEvents ?? 'more'}`;
    case 'max_events':
      return `the device has reached the limit of ${owner}${until && `, and can have it again ${until}`}`;
    case 'cooldown':
      return detail.cause === 'app_cooldown'
        ? `the app’s cooldown between notifications ends ${until}`
        : `the cooldown of ${owner} ends ${until}`;
    case 'app_limit':
      return `the device has had as many notifications as the app allows${until && `, and can have another ${until}`}`;
    case 'quiet_hours':
      return `${clockOf(time, decision)} is within the app’s quiet hours`;
    case 'holdout':
      return 'the device is in the hold-out group';
    case 'too_late':
      return detail.cause === 'no_answer'
        ? 'the question waited too long for your server'
        : 'the position arrived too long after it was recorded';
    case 'server_declined':
      if (detail.cause === 'not_asked')
        return 'too many questions were waiting for your server, so it was not asked';
      return detail.cause === 'no_answer'
        ? 'there is no answer from your server, and the fallback is not to send'
        : 'your server declined';
  }
}

/** "Not sent: this zone can trigger again at 18:40." */
export function decisionSentence(decision: Explained): string {
  const obstacle = obstacleOf(decision);
  if (obstacle) return `Not sent: ${obstacle}.`;
  const wording = decision.campaign?.variants[(decision.detail?.variant ?? 0) - 1];
  if (wording) return `Fired, with the wording “${wording.name}”.`;
  return decision.campaign?.kind === 'listening' ? 'Fired silently, for the app and webhooks.' : 'Fired.';
}
