import * as z from 'zod';
import { decisionSentence } from '../../../engine/explain/decision-sentence';
import { type Page, idSchema, instantSchema } from '../../../model/common';
import type { DecisionDetail, ExplainedDecision, decisionQuerySchema } from '../../../model/decision';
import { OUTCOMES } from '../../../model/vocabulary';
import type { RuleSet } from '../../catalog/rule-sets';
import { type Db, rowsOf } from '../../platform/db/database';
import { Parameters } from '../../platform/db/parameters';
import { readCursor, toPage } from '../../platform/paging';

type Row = Pick<
  ExplainedDecision,
  'campaignId' | 'campaignName' | 'deviceId' | 'zoneId' | 'zoneName' | 'timeZone' | 'trigger'
> & {
  id: string;
  position: number;
  at: Date;
  code: number;
  detail: DecisionDetail | null;
};

function explain(
  { id, position, at, code, detail, ...row }: Row,
  ruleSet: RuleSet,
  locale?: string,
): ExplainedDecision {
  const current = ruleSet.campaigns.get(row.campaignId);
  // Quoting settings that were changed after the decision would mislead.
  const campaign = current && Date.parse(current.updatedAt) <= +at ? current : undefined;
  const segmentName = ruleSet.segments.get(campaign?.audience.segmentId ?? '')?.name;
  const verdict = { outcome: OUTCOMES[code] ?? 'fired', detail: detail ?? undefined };
  const sentence = decisionSentence({
    ...verdict,
    time: +at,
    timeZone: row.timeZone,
    campaign,
    segmentName,
    locale,
  });
  return { id: `${id}-${position}`, ...row, timestamp: at.toISOString(), ...verdict, sentence };
}

const cursorSchema = z.tuple([instantSchema, idSchema, z.int().min(1).max(1e9)]);

/** One device's are ordered by time; the whole app's, in the order that they were made. Each follows an index. */
export async function listDecisions(
  db: Db,
  ruleSet: RuleSet,
  query: z.output<typeof decisionQuerySchema>,
): Promise<Page<ExplainedDecision>> {
  const { deviceId, campaignId, zoneId, outcome, from, to, limit } = query;
  const after = readCursor(query.cursor, cursorSchema);
  const { add, values } = new Parameters();
  const code = outcome && OUTCOMES.indexOf(outcome);
  const order = deviceId ? ['at', 'id'] : ['id'];
  const last =
    after && [deviceId && add(after[0], 'timestamptz'), add(after[1], 'bigint')].filter(Boolean).join();
  const tests = [
    `app_id = ${add(ruleSet.app.id, 'bigint')}`,
    deviceId && `device_id = ${add(deviceId, 'text')}`,
    zoneId && `zone_id = ${add(zoneId, 'bigint')}`,
    // The tests on whole arrays spare unpacking rows that hold no match.
    campaignId &&
      `${add(campaignId, 'bigint')} = any(campaign_ids) and campaign = ${add(campaignId, 'bigint')}`,
    outcome && `${code} = any(outcomes) and code = ${code}`,
    from !== undefined && `at >= ${add(new Date(from), 'timestamptz')}`,
    to !== undefined && `at < ${add(new Date(to), 'timestamptz')}`,
    after &&
      `(${order.join()}) <= (${last}) and (id <> ${add(after[1], 'bigint')} or position > ${after[2]})`,
  ];
  const rows = await rowsOf<Row>(
    db,
    `select id, position::int, at, code, trigger, details -> (position::int - 1) as detail,
       device_id as "deviceId", zone_id as "zoneId", campaign::text as "campaignId",
       (select name from campaigns where id = campaign) as "campaignName",
       coalesce((select name from zones where id = zone_id), '') as "zoneName",
       coalesce((select time_zone from zones where id = zone_id), ${add(ruleSet.app.timeZone, 'text')}) as "timeZone"
     from decisions, unnest(campaign_ids, outcomes) with ordinality verdict (campaign, code, position)
     where ${tests.filter(Boolean).join(' and ')}
     order by ${order.map((column) => `${column} desc`).join()}, verdict.position limit ${limit + 1}`,
    values,
  );
  const { items, nextCursor } = toPage(rows, limit, (row) => [row.at, row.id, row.position]);
  return { items: items.map((row) => explain(row, ruleSet, query.locale)), nextCursor };
}
