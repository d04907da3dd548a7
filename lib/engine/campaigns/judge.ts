import type { DecisionDetail } from '../../model/decision';
import { SECOND_MS } from '../../model/time';
import { firingId } from '../firing-id';
import type { CampaignRule } from '../rule-items';
import type { RuleZone } from '../rule-zone';
import type { Rules } from '../rules';
import type { Run, Verdict } from '../run';
import type { Device } from '../state';
import { audienceMiss } from './audience';
import { isEligible } from './earned-activity';
import { isHeldOut } from './experiment';
import { hasFenceShare } from './fence-share';
import { checkAllowance, checkMinEvents } from './limits';
import { isWithinDates, isWithinHours } from './schedule';

type Cause = DecisionDetail['cause'];

/** Where and when a campaign is being considered. */
export interface Occasion {
  zone: RuleZone;
  time: number;
  blockedUntil?: number;
}

function conditionMiss(
  rules: Rules,
  device: Device,
  campaign: CampaignRule,
  at: Occasion,
  speed?: number,
): Cause {
  const { fenceShare, speed: range, earnedActivity } = campaign.conditions;
  if (fenceShare && !hasFenceShare(fenceShare, device, at.zone, at.time)) return 'fence_share';
  if (range) {
    const { minMetersPerSecond = 0, maxMetersPerSecond = Infinity } = range;
    if (speed === undefined || speed < minMetersPerSecond || speed > maxMetersPerSecond) return 'speed';
  }
  return earnedActivity && !isEligible(rules, device, campaign, at.time) ? 'earned_activity' : undefined;
}

/** What a campaign would decide, short of asking a server. It changes nothing, so it also answers "would it fire now?". */
export function judge(
  { rules, now, firedOffline }: Pick<Run, 'rules' | 'now'> & Partial<Pick<Run, 'firedOffline'>>,
  device: Device,
  campaign: CampaignRule,
  occasion: Occasion,
  speed?: number,
): Verdict {
  const { id: campaignId, schedule } = campaign;
  const { zone, time, blockedUntil } = occasion;
  // The device has shown it already, on time and before any pause.
  const wasShown = firedOffline?.has(firingId(campaignId, zone.id, time));
  if (campaign.status === 'paused' && !wasShown) return { campaignId, outcome: 'paused' };
  if (!isWithinDates(schedule, time)) return { campaignId, outcome: 'outside_dates' };
  if (!isWithinHours(schedule.hours, zone.timeZone, time)) return { campaignId, outcome: 'outside_hours' };
  if (!isWithinHours(zone.hours, zone.timeZone, time)) {
    return { campaignId, outcome: 'outside_hours', detail: { cause: 'zone_hours' } };
  }
  if (blockedUntil !== undefined)
    return { campaignId, outcome: 'retrigger', detail: { until: blockedUntil } };
  const miss = audienceMiss(rules, device, campaign.audience, time);
  if (miss) return { campaignId, outcome: 'audience', detail: miss };
  const condition = conditionMiss(rules, device, campaign, occasion, speed);
  if (condition) return { campaignId, outcome: 'condition', detail: { cause: condition } };
  const limited =
    checkMinEvents(rules, device, campaign, time) ??
    checkAllowance(rules, device, campaign, time, zone.timeZone);
  if (limited) return limited;
  if (isHeldOut(campaign, device.profile.deviceId)) return { campaignId, outcome: 'holdout' };
  const isTooLate = now !== null && now - time > rules.app.presenceTimeoutSeconds * SECOND_MS;
  return { campaignId, outcome: isTooLate && !wasShown ? 'too_late' : 'fired' };
}
