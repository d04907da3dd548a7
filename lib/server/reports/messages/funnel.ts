import type { OutcomeCounts } from '../../../model/insights';
import type { DeliveryFunnel } from '../../../model/message';
import { OUTCOMES } from '../../../model/vocabulary';
import { type Db, rowsOf } from '../../platform/db/database';
import { epochMs } from '../../schema/fragments';
import { countDeliveries, firedMessagesSql } from '../../tracking/ledger/ledger-sql';

/** Firings that the ledger does not hold, but that their device reported on. The other reports count them, so this must. */
function confirmedSql(condition: string): string {
  return `select case when opened_at is not null then 'opened' when shown_at is not null then 'shown' else m.state end as state,
      null as reason
    from decisions d cross join unnest(campaign_ids) with ordinality fired (campaign, place)
      cross join concat_ws('-', campaign, d.zone_id, ${epochMs('d.at')}::bigint) firing
      left join notification_receipts r on r.app_id = $1 and r.device_id = d.device_id and r.firing_id = firing
      left join messages m on m.app_id = $1 and m.device_id = d.device_id and m.id = firing
    where d.app_id = $1 and ${condition} and outcomes[place] = ${OUTCOMES.indexOf('fired')}
      and json_typeof(contents -> (place::int - 1)) is distinct from 'array'
      and (shown_at is not null or m.state in ('delivered', 'shown', 'opened'))`;
}

/** From trigger to tap, for the decisions `d` and campaigns that meet the condition. Tests and broadcasts have no decision. */
export async function funnelOf(db: Db, condition: string, values: unknown[]): Promise<DeliveryFunnel> {
  const decided = await rowsOf<{ outcome: number; count: number }>(
    db,
    `select outcome, count(*)::int from decisions d, unnest(campaign_ids, outcomes) verdict (campaign, outcome)
     where d.app_id = $1 and ${condition} group by outcome`,
    values,
  );
  const outcomes: OutcomeCounts = Object.fromEntries(
    decided.map(({ outcome, count }) => [OUTCOMES[outcome], count]),
  );
  const messages = `select state, reason from (${firedMessagesSql(condition)}) held union all ${confirmedSql(condition)}`;
  const delivery = await countDeliveries(db, messages, values);
  const { fired = 0 } = outcomes;
  const triggered = decided.reduce((sum, { count }) => sum + count, 0);
  return { triggered, fired, outcomes, untracked: Math.max(0, fired - delivery.messages), ...delivery };
}
