import { pageOf } from '../../../model/common';
import {
  type PeriodQuery,
  type ReportPeriod,
  periodQuerySchema,
  periodSchema,
} from '../../../model/insights';
import {
  type DeliveryFunnel,
  funnelSchema,
  ledgerEntrySchema,
  ledgerQuerySchema,
  reachInputSchema,
  reachSchema,
} from '../../../model/message';
import type { RuleSets } from '../../catalog/rule-sets';
import type { Db } from '../../platform/db/database';
import { type Call, routeNeeding } from '../../platform/http/route';
import { notFound } from '../../platform/problem';
import { getDevice } from '../../tracking/devices/queries';
import { FUNNEL_TABLE, downloadTable } from '../insights/csv-tables';
import { periodOf } from '../insights/period';
import { funnelOf } from './funnel';
import { listLedger } from './list';
import { findReach } from './reach';

interface Needs {
  db: Db;
  ruleSets: RuleSets;
}

const route = routeNeeding<Needs>();

async function campaignFunnel(
  { appId, params, query }: Call<'{id}', PeriodQuery>,
  { db, ruleSets }: Needs,
): Promise<DeliveryFunnel & { period: ReportPeriod }> {
  const { app, campaigns } = await ruleSets.current(appId);
  if (!campaigns.has(params.id)) throw notFound('campaign');
  const { start, end, described } = periodOf(query, app.timeZone);
  const condition = '$2::int = any(campaign_ids) and campaign = $2::int and d.at >= $3 and d.at < $4';
  const funnel = await funnelOf(db, condition, [appId, params.id, new Date(start), new Date(end)]);
  return { ...funnel, period: described };
}

export const messageRoutes = [
  route(
    'GET /messages',
    {
      summary: 'List messages and how far each has got, newest first',
      permission: 'trails:read',
      query: ledgerQuerySchema,
      reply: pageOf(ledgerEntrySchema),
    },
    ({ appId, query }, { db }) => listLedger(db, appId, query),
  ),
  route(
    'GET /insights/campaigns/{id}/funnel',
    {
      summary: 'Count a campaign’s triggers, firings and messages, and why the rest stopped',
      permission: 'read',
      query: periodQuerySchema,
      reply: funnelSchema.extend({ period: periodSchema }),
    },
    campaignFunnel,
  ),
  route(
    'GET /insights/campaigns/{id}/funnel/export',
    { summary: 'Download those counts', permission: 'read', query: periodQuerySchema, reply: 'text/csv' },
    async (call, needs) => downloadTable('funnel', FUNNEL_TABLE, await campaignFunnel(call, needs)),
  ),
  route(
    'GET /devices/{deviceId}/funnel',
    {
      summary: 'Count a device’s triggers, firings and messages, and why the rest stopped',
      permission: 'trails:read',
      reply: funnelSchema,
    },
    async ({ appId, params }, { db }) =>
      funnelOf(db, 'd.device_id = $2', [appId, (await getDevice(db, appId, params.deviceId)).deviceId]),
  ),
  route(
    'POST /reach',
    {
      summary: 'Count the devices of an audience that a message can reach',
      permission: 'trails:read',
      body: reachInputSchema,
      reply: reachSchema,
    },
    async ({ appId, body }, { db, ruleSets }) => findReach(db, await ruleSets.current(appId), body),
  ),
];
