import { toDeliveries } from '../../../engine/campaigns/deliveries';
import { actionsFor } from '../../../engine/campaigns/fire';
import { firingId } from '../../../engine/firing-id';
import type { CampaignRule } from '../../../engine/rule-items';
import { picksZone } from '../../../engine/zone-choice';
import type { Deliverable, Delivery } from '../../../model/action';
import type { Db } from '../../platform/db/database';
import { Problem, invalid } from '../../platform/problem';
import type { Ingest } from '../../tracking/ingest/ingest';
import type { Turn } from '../../tracking/lane/turn';
import type { DeviceRecord } from '../../tracking/storage/record';
import { queuePushes } from '../push/queue';

/** Makes a message that has no decision, and leaves it for its device to fetch. */
export function giveMessage(
  turn: Turn,
  record: DeviceRecord,
  { id, campaignId }: Pick<Delivery, 'id' | 'campaignId'>,
  actions: Deliverable[],
): void {
  const { deviceId } = record.profile;
  turn.progress.push({ deviceId, id, state: 'waiting', born: { time: turn.now, actions } });
  for (const delivery of toDeliveries({ id, deviceId, campaignId, kind: 'notification' }, turn.now, actions))
    turn.park(delivery);
}

/** Sends what the campaign would, whatever its status, audience and limits. It counts in no report and uses up no limit. */
export async function sendTestMessage(
  { db, ingest }: { db: Db; ingest: Ingest },
  appId: string,
  campaign: CampaignRule,
  deviceId: string,
): Promise<string> {
  const id = await ingest.lane(appId).submit([deviceId], (turn) => {
    const record = turn.device(deviceId);
    if (!record.isStored) return invalid('deviceId', 'This app has no such device', 404);
    const zone = [...turn.ruleSet.zones.values()].find((each) => picksZone(campaign, each));
    const actions = campaign.kind === 'notification' ? actionsFor(campaign, record.profile, zone) : [];
    if (actions.length === 0)
      return new Problem(409, 'This campaign shows nothing, so there is no test to send.');
    const testId = firingId(campaign.id, 'test', turn.now);
    giveMessage(turn, record, { id: testId, campaignId: campaign.id }, actions);
    return testId;
  });
  if (id instanceof Problem) throw id;
  await queuePushes(db, appId, [{ deviceId, id }]);
  return id;
}
