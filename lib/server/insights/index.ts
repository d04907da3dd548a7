import * as z from 'zod';
import type { Campaign } from '../../model/campaign';
import { pageOf } from '../../model/common';
import {
  type PeriodQuery,
  type ReportPeriod,
  attributionReportSchema,
  campaignReportQuerySchema,
  campaignReportSchema,
  liftReportSchema,
  periodQuerySchema,
  zoneReportQuerySchema,
  zoneReportSchema,
} from '../../model/insights';
import { HOUR_MS, MINUTE_MS } from '../../model/time';
import { rowsOf } from '../db/database';
import type { Feature } from '../feature';
import { download } from '../http/download';
import { notFound } from '../http/problem';
import { type Call, route } from '../http/route';
import { repeat } from '../jobs/repeat';
import { attributionReport } from './attribution-report';
import { campaignReport } from './campaign-report';
import {
  ATTRIBUTION_TABLES,
  CAMPAIGN_TABLES,
  LIFT_TABLES,
  type Tables,
  ZONE_TABLES,
  tableCsv,
} from './csv-tables';
import { dropSpentHistories, historyOf, readAhead, trimHistories } from './history/histories';
import { liftReport } from './lift-report';
import { periodOf } from './period';
import type { ReportContext } from './report-context';
import { zoneReport } from './zone-report';

const FLOWS_SHOWN = 100;

type ReportCall = Pick<Call<string, PeriodQuery>, 'services' | 'appId' | 'query'>;

async function report<Report>(
  { services, appId, query }: ReportCall,
  make: (context: ReportContext) => Promise<Report>,
): Promise<Report> {
  const ruleSet = await services.ingest.rules(appId);
  const period = periodOf(query, ruleSet.app.timeZone);
  const history = await historyOf(services, appId);
  return make({ db: services.db, appId, ruleSet, history, period }).finally(() => trimHistories(services));
}

function aboutCampaign<Report>(
  call: ReportCall & { params: { id: string } },
  make: (context: ReportContext, campaign: Campaign) => Promise<Report>,
): Promise<Report> {
  return report(call, async (context) => {
    const campaign = context.ruleSet.campaigns.get(call.params.id);
    if (!campaign) throw notFound('campaign');
    return make(context, campaign);
  });
}

/** The choice of a table, of which the first is the default. */
function tableQuery<Name extends string>(
  tables: Record<Name, unknown>,
): { table: z.ZodDefault<z.ZodType<Name, Name>> } {
  const names = Object.keys(tables) as [Name, ...Name[]];
  return { table: z.enum(names).default(names[0] as never) as never };
}

function csv<Report extends { period: ReportPeriod }>(
  name: string,
  table: Tables<Report>[string],
  made: Report,
): Response {
  return download(
    `${name}-${made.period.from}-to-${made.period.to}.csv`,
    'text/csv; charset=utf-8',
    tableCsv(table, made),
  );
}

const reading = { permission: 'read' } as const;
const exporting = { ...reading, summary: 'Download one table of that report', reply: 'text/csv' } as const;

const routes = [
  route(
    'GET /insights/zones',
    {
      ...reading,
      summary: 'Report on visits to zones',
      query: zoneReportQuerySchema,
      reply: zoneReportSchema,
    },
    (call) => report(call, (context) => zoneReport(context, call.query, FLOWS_SHOWN)),
  ),
  route(
    'GET /insights/zones/export',
    { ...exporting, query: zoneReportQuerySchema.extend(tableQuery(ZONE_TABLES)) },
    async (call) => {
      const made = await report(call, (context) => zoneReport(context, call.query));
      return csv(`visits-${call.query.table}`, ZONE_TABLES[call.query.table], made);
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
    (call) => aboutCampaign(call, (context, { id }) => campaignReport(context, id, call.query.splitBy)),
  ),
  route(
    'GET /insights/campaigns/{id}/export',
    { ...exporting, query: campaignReportQuerySchema.extend(tableQuery(CAMPAIGN_TABLES)) },
    async (call) => {
      const made = await aboutCampaign(call, (context, { id }) =>
        campaignReport(context, id, call.query.splitBy),
      );
      return csv(`campaign-${call.query.table}`, CAMPAIGN_TABLES[call.query.table], made);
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
    (call) => aboutCampaign(call, attributionReport),
  ),
  route(
    'GET /insights/campaigns/{id}/attribution/export',
    { ...exporting, query: periodQuerySchema.extend(tableQuery(ATTRIBUTION_TABLES)) },
    async (call) =>
      csv(
        `attribution-${call.query.table}`,
        ATTRIBUTION_TABLES[call.query.table],
        await aboutCampaign(call, attributionReport),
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
    (call) => aboutCampaign(call, liftReport),
  ),
  route(
    'GET /insights/campaigns/{id}/lift/export',
    { ...exporting, query: periodQuerySchema },
    async (call) => csv('lift', LIFT_TABLES.groups, await aboutCampaign(call, liftReport)),
  ),
  route(
    'GET /insights/properties',
    {
      ...reading,
      summary: 'List the device properties that a report can be split by',
      reply: pageOf(z.object({ name: z.string() })),
    },
    async ({ services, appId }) => ({
      items: await rowsOf<{ name: string }>(
        services.db,
        'select distinct jsonb_object_keys(properties) as name from devices where app_id = $1 order by 1 limit 1000',
        [appId],
      ),
      nextCursor: null,
    }),
  ),
] as const;

export const insightsFeature = {
  routes,
  start(services) {
    let readAt = 0;
    return repeat(services.log, 'report memory', MINUTE_MS, async () => {
      await dropSpentHistories(services);
      if (Date.now() < readAt) return;
      readAt = Date.now() + HOUR_MS;
      await readAhead(services);
    }).stop;
  },
} satisfies Feature;
