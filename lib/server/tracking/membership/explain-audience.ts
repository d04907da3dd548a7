import { audienceMiss } from '../../../engine/campaigns/audience';
import { obstacleOf } from '../../../engine/explain/decision-sentence';
import { planRecall } from '../../../engine/recall';
import type { CampaignRule } from '../../../engine/rule-items';
import type { RuleSet } from '../../catalog/rule-sets';
import type { Db } from '../../platform/db/database';
import { refreshHistory } from '../storage/history';
import { loadDevices } from '../storage/load-devices';

/** Why the device is not in the audience now, as a clause, or null if it is. The campaign need not be saved. */
export async function whyNotInAudience(
  db: Db,
  { app, rules }: RuleSet,
  campaign: CampaignRule,
  deviceId: string,
): Promise<string | null> {
  const devices = await loadDevices(db, app.id, [deviceId]);
  const recall = planRecall([campaign], rules.groups, rules.segments, [...rules.zones.values()]);
  await refreshHistory(db, app.id, recall, devices);
  const time = Date.now();
  const detail = devices[0] && audienceMiss(rules, devices[0], campaign.audience, time);
  if (!detail) return null;
  const segmentName = rules.segments.get(campaign.audience.segmentId ?? '')?.name;
  return obstacleOf({ outcome: 'audience', detail, time, timeZone: app.timeZone, campaign, segmentName });
}
