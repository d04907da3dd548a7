import { setImmediate } from 'node:timers/promises';
import { type Review, reviewCampaign } from '../../../engine/explain/checks';
import { hasEnded } from '../../../engine/explain/next-active';
import { localTime } from '../../../engine/local-time';
import type { App } from '../../../model/app';
import type { Campaign, CampaignSummary } from '../../../model/campaign';
import { commonDirectionName } from '../../../model/fence';
import { OUTCOMES } from '../../../model/vocabulary';
import type { RuleSet } from '../../catalog/rule-sets';
import { type Db, rowsOf } from '../../platform/db/database';
import { Period } from '../insights/period';

const DAYS = 7;

/** By the app's calendar, so that they add up to what a report on the last 7 days says. */
async function recentSends(db: Db, app: App, ids: string[], now: number): Promise<Map<string, number[]>> {
  const today = localTime(app.timeZone, now).day;
  const { steps, start, end } = new Period(app.timeZone, today - DAYS + 1, today);
  const rows = await rowsOf<{ id: string; day: number; count: number }>(
    db,
    `select campaign_id as id, width_bucket(quarter, $3::timestamptz[]) - 1 as day, sum(count)::float8 as count
     from decision_counts
     where app_id = $1 and campaign_id = any($2::bigint[]) and outcome = ${OUTCOMES.indexOf('fired')}
       and quarter >= $4 and quarter < $5
     group by 1, 2`,
    [app.id, ids, steps.map((step) => new Date(step)), new Date(start), new Date(end)],
  );
  const sends = new Map(ids.map((id) => [id, Array<number>(DAYS).fill(0)]));
  for (const { id, day, count } of rows) sends.get(id)?.splice(day, 1, count);
  return sends;
}

function stateOf(
  { status, schedule }: Campaign,
  { findings, next }: Review,
  now: number,
): CampaignSummary['state'] {
  if (status !== 'active') return status;
  if (hasEnded(schedule, now)) return 'ended';
  if (!next || findings.some(({ severity }) => severity === 'never')) return 'blocked';
  return next.time > now ? 'scheduled' : 'live';
}

export async function summarize(db: Db, ruleSet: RuleSet, campaigns: Campaign[]): Promise<CampaignSummary[]> {
  const now = Date.now();
  const ids = campaigns.map(({ id }) => id);
  const sends = await recentSends(db, ruleSet.app, ids, now);
  const summaries: CampaignSummary[] = [];
  for (const campaign of campaigns) {
    const { id, version, name, kind, status, trigger } = campaign;
    const review = reviewCampaign(campaign, ruleSet.zones.values(), now, ruleSet.app);
    const { findings, next, zones } = review;
    summaries.push({
      ...{ id, version, name, kind, status, trigger, findings },
      state: stateOf(campaign, review, now),
      nextActiveAt: next && new Date(next.time).toISOString(),
      timeZone: next?.timeZone ?? null,
      zoneCount: zones.length,
      zoneNames: zones.slice(0, 2).map((zone) => zone.name),
      directionName: commonDirectionName(trigger.direction, zones),
      recentSends: sends.get(id) ?? [],
    });
    // Each review looks at every zone, and ingest must not wait for all of them.
    await setImmediate();
  }
  return summaries;
}
