import type { CampaignComparison, ComparedCampaign } from '../../../model/comparison';
import { OUTCOMES } from '../../../model/vocabulary';
import { type Db, rowsOf } from '../../platform/db/database';
import type { Period } from './period';

/** A message is delivered if the ledger says so, or if it has a receipt from before the ledger was kept. */
const COMPARISON = `
  with listed as (
    select id, name, case when deleted_at is null then status else 'deleted' end as status, kind
    from campaigns where app_id = $1),
  decided as (
    select campaign_id as id, sum(count) as triggered, sum(count) filter (where outcome = ${OUTCOMES.indexOf('fired')}) as sent
    from decision_counts
    where app_id = $1 and campaign_id = any(array(select id from listed)) and quarter >= $2 and quarter < $3
    group by 1 having sum(count) > 0),
  confirmed as (
    select campaign_id as id, count(*) as delivered, count(opened_at) as opened
    from (select campaign_id, device_id, firing_id, opened_at from notification_receipts
      where app_id = $1 and campaign_id = any(array(select id from decided)) and fired_at >= $2 and fired_at < $3) receipts
    full join (select campaign_id, device_id, id as firing_id from messages
      where app_id = $1 and source = 'campaign' and state in ('delivered', 'shown', 'opened') and at >= $2 and at < $3
        -- Only for the index. No firing is dated as much as a day ahead.
        and received_at > $2::timestamptz - interval '1 day') ledger
    using (campaign_id, device_id, firing_id) group by 1)
  select id as "campaignId", name, status, coalesce(triggered, 0)::float8 as triggered, coalesce(sent, 0)::float8 as sent,
    coalesce(delivered, 0)::float8 as delivered, coalesce(opened, 0)::float8 as opened
  from listed left join decided using (id) left join confirmed using (id)
  where triggered > 0 or (status <> 'deleted' and kind in ('notification', 'listening'))
  order by 5 desc, 4 desc, name, id`;

/** Every campaign that can be triggered, and any other that was, most firings first. It reads counts, not decisions. */
export async function compareCampaigns(db: Db, appId: string, period: Period): Promise<CampaignComparison> {
  const values = [appId, new Date(period.start), new Date(period.end)];
  const items = await rowsOf<ComparedCampaign>(db, COMPARISON, values);
  const sum = (name: keyof CampaignComparison['totals']): number =>
    items.reduce((total, item) => total + item[name], 0);
  return {
    period: period.described,
    totals: {
      triggered: sum('triggered'),
      sent: sum('sent'),
      delivered: sum('delivered'),
      opened: sum('opened'),
    },
    items,
    nextCursor: null,
  };
}
