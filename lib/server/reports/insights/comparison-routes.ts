import { comparisonSchema } from '../../../model/comparison';
import { periodQuerySchema } from '../../../model/insights';
import type { RuleSets } from '../../catalog/rule-sets';
import type { Db } from '../../platform/db/database';
import { routeNeeding } from '../../platform/http/route';
import { compareCampaigns } from './comparison';
import { COMPARISON_TABLE, downloadTable } from './csv-tables';
import { periodOf } from './period';

const route = routeNeeding<{ db: Db; ruleSets: RuleSets }>();

const reading = { permission: 'read', query: periodQuerySchema } as const;

export const comparisonRoutes = [
  route(
    'GET /insights/campaigns',
    { ...reading, summary: 'Report on all campaigns, side by side', reply: comparisonSchema },
    async ({ appId, query }, { db, ruleSets }) =>
      compareCampaigns(db, appId, periodOf(query, (await ruleSets.current(appId)).app.timeZone)),
  ),
  route(
    'GET /insights/campaigns/export',
    { ...reading, summary: 'Download the report on all campaigns', reply: 'text/csv' },
    async ({ appId, query }, { db, ruleSets }) => {
      const period = periodOf(query, (await ruleSets.current(appId)).app.timeZone);
      return downloadTable('campaigns', COMPARISON_TABLE, await compareCampaigns(db, appId, period));
    },
  ),
];
