import * as z from 'zod';
import type { Campaign } from '../../../model/campaign';
import { pageOf, pageQuerySchema } from '../../../model/common';
import {
  type AttributionReport,
  type CampaignReport,
  type CampaignReportQuery,
  type PeriodQuery,
  type ZoneReport,
  attributionReportSchema,
  campaignReportQuerySchema,
  campaignReportSchema,
  liftReportSchema,
  periodQuerySchema,
  zoneReportQuerySchema,
  zoneReportSchema,
} from '../../../model/insights';
import type { RuleSets } from '../../catalog/rule-sets';
import { callerMay } from '../../platform/caller';
import { type Database, rowsOf } from '../../platform/db/database';
import { type Call, routeNeeding } from '../../platform/http/route';
import { Problem, notFound } from '../../platform/problem';
import { catchUp } from '../../tracking/storage/checkpoint';
import { backlogOf, readCursors, shareDone } from '../history/cursor';
import { LONG_BACKLOG, type Rollups } from '../history/rollups';
import { attributionReport } from './attribution-report';
import { campaignReport } from './campaign-report';
import { ATTRIBUTION_TABLES, CAMPAIGN_TABLES, LIFT_TABLE, ZONE_TABLES, downloadTable } from './csv-tables';
import { liftReport } from './lift-report';
import { periodOf } from './period';
import type { ReportContext } from './report-context';
import { zoneReport } from './zone-report';

const FLOWS_SHOWN = 100;

interface Needs {
  db: Database;
  ruleSets: RuleSets;
  rollups: Rollups;
}

const route = routeNeeding<Needs>();

type ReportCall = Pick<Call<string, PeriodQuery>, 'appId' | 'query'>;

async function report<Report>(
  { appId, query }: ReportCall,
  { db, ruleSets, rollups }: Needs,
  make: (context: ReportContext) => Promise<Report>,
): Promise<Report> {
  const ruleSet = await ruleSets.current(appId);
  const period = periodOf(query, ruleSet.app.timeZone);
  const span = { start: period.previous().start, end: period.end };
  return rollups.read(db, appId, span, (history) =>
    make({ db: history.tx, appId, ruleSet, history, period }),
  );
}

function aboutCampaign<Report>(
  call: ReportCall & { params: { id: string } },
  needs: Needs,
  make: (context: ReportContext, campaign: Campaign) => Promise<Report>,
): Promise<Report> {
  return report(call, needs, async (context) => {
    const campaign = context.ruleSet.campaigns.get(call.params.id);
    if (!campaign) throw notFound('campaign');
    return make(context, campaign);
  });
}

async function splitReport(
  call: ReportCall & Pick<Call<'{id}', CampaignReportQuery>, 'caller' | 'params' | 'query'>,
  needs: Needs,
): Promise<CampaignReport> {
  const { splitBy } = call.query;
  // A property such as an e-mail address has one device to each value.
  if (splitBy && !callerMay(call.caller, 'trails:read'))
    throw new Problem(403, 'Splitting by a device property needs the permission "trails:read".');
  return aboutCampaign(call, needs, (context, { id }) => campaignReport(context, id, call.query));
}

async function attribution(
  call: ReportCall & { params: { id: string } },
  needs: Needs,
): Promise<AttributionReport> {
  await catchUp(needs.db, call.appId);
  return aboutCampaign(call, needs, attributionReport);
}

/** The choice of a table, of which the first is the default. */
function tableQuery<Name extends string>(
  tables: Record<Name, unknown>,
): { table: z.ZodDefault<z.ZodType<Name, Name>> } {
  const names = Object.keys(tables) as [Name, ...Name[]];
  return { table: z.enum(names).default(names[0] as never) as never };
}

const reading = { permission: 'read' } as const;
const exporting = { ...reading, summary: 'Download one table of that report', reply: 'text/csv' } as const;

export const insightRoutes = [
  route(
    'GET /insights/zones',
    {
      ...reading,
      summary: 'Report on visits to zones',
      query: zoneReportQuerySchema.extend({
        limit: pageQuerySchema.shape.limit
          .unwrap()
          .optional()
          .describe('Lists only so many of the busiest `zones` and `flows`.'),
      }),
      reply: zoneReportSchema,
    },
    (call, needs) => {
      const { limit } = call.query;
      return report(call, needs, (context) =>
        zoneReport(context, call.query, { zones: limit, flows: limit ?? FLOWS_SHOWN }),
      );
    },
  ),
  route(
    'GET /insights/zones/export',
    { ...exporting, query: zoneReportQuerySchema.extend(tableQuery(ZONE_TABLES)) },
    async (call, needs) => {
      const made = await report(call, needs, (context) => zoneReport(context, call.query));
      return downloadTable<ZoneReport>(`visits-${call.query.table}`, ZONE_TABLES[call.query.table], made);
    },
  ),
  route(
    'GET /insights/campaigns/{id}',
    {
      ...reading,
      summary: 'Report on what a campaign sent, and what stopped the rest',
      query: campaignReportQuerySchema,
      reply: campaignReportSchema,
    },
    splitReport,
  ),
  route(
    'GET /insights/campaigns/{id}/export',
    { ...exporting, query: campaignReportQuerySchema.extend(tableQuery(CAMPAIGN_TABLES)) },
    async (call, needs) => {
      const made = await splitReport(call, needs);
      return downloadTable<CampaignReport>(
        `campaign-${call.query.table}`,
        CAMPAIGN_TABLES[call.query.table],
        made,
      );
    },
  ),
  route(
    'GET /insights/campaigns/{id}/attribution',
    {
      ...reading,
      summary: 'Report on the visits that followed an in-app event',
      query: periodQuerySchema,
      reply: attributionReportSchema,
    },
    attribution,
  ),
  route(
    'GET /insights/campaigns/{id}/attribution/export',
    { ...exporting, query: periodQuerySchema.extend(tableQuery(ATTRIBUTION_TABLES)) },
    async (call, needs) =>
      downloadTable<AttributionReport>(
        `attribution-${call.query.table}`,
        ATTRIBUTION_TABLES[call.query.table],
        await attribution(call, needs),
      ),
  ),
  route(
    'GET /insights/campaigns/{id}/lift',
    {
      ...reading,
      summary: 'Compare how often the sent, the held-out and each variant reached the goal',
      query: periodQuerySchema,
      reply: liftReportSchema,
    },
    (call, needs) => aboutCampaign(call, needs, liftReport),
  ),
  route(
    'GET /insights/campaigns/{id}/lift/export',
    { ...exporting, query: periodQuerySchema },
    async (call, needs) => downloadTable('lift', LIFT_TABLE, await aboutCampaign(call, needs, liftReport)),
  ),
  route(
    'GET /insights/progress',
    {
      ...reading,
      summary: 'Tell how far reports have been prepared, as after an upgrade or a restore',
      reply: z.object({
        isPreparing: z.boolean(),
        share: z.number().describe('Of the app’s history, from 0 to 1.'),
      }),
    },
    async ({ appId }, { db }) => {
      const [cursor] = await readCursors(db, appId);
      if (!cursor) throw notFound('app');
      return { isPreparing: backlogOf(cursor) >= LONG_BACKLOG, share: shareDone(cursor) };
    },
  ),
  route(
    'GET /insights/properties',
    {
      ...reading,
      summary: 'List the device properties that a report can be split by',
      reply: pageOf(z.object({ name: z.string() })),
    },
    async ({ appId }, { db }) => ({
      items: await rowsOf<{ name: string }>(
        db,
        'select distinct jsonb_object_keys(properties) as name from devices where app_id = $1 order by 1 limit 1000',
        [appId],
      ),
      nextCursor: null,
    }),
  ),
];
