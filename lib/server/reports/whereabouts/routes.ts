import * as z from 'zod';
import { localeSchema, pageOf, pageQuerySchema } from '../../../model/common';
import { nearbyCampaignSchema, trailPointSchema, visitSchema } from '../../../model/device';
import type { RuleSets } from '../../catalog/rule-sets';
import type { Database } from '../../platform/db/database';
import { routeNeeding } from '../../platform/http/route';
import { getDevice } from '../../tracking/devices/queries';
import { listNearby, listTrail, listVisits, trailQuerySchema } from './queries';

const route = routeNeeding<{ db: Database; ruleSets: RuleSets }>();

const trail = route(
  'GET /devices/{deviceId}/trail',
  {
    summary: 'List a device’s positions, newest first',
    permission: 'trails:read',
    query: trailQuerySchema,
    reply: pageOf(trailPointSchema),
  },
  async ({ appId, params, query }, { db }) =>
    listTrail(db, appId, await getDevice(db, appId, params.deviceId), query),
);

const visits = route(
  'GET /devices/{deviceId}/visits',
  {
    summary: 'List a device’s visits: the open ones, then the rest, newest first',
    permission: 'trails:read',
    query: pageQuerySchema,
    reply: pageOf(visitSchema),
  },
  async ({ appId, params, query }, { db }) =>
    listVisits(db, appId, await getDevice(db, appId, params.deviceId), query),
);

const nearby = route(
  'GET /devices/{deviceId}/nearby-campaigns',
  {
    summary: 'List the campaigns within 50 km of a device, and whether each would fire now',
    permission: 'trails:read',
    query: z.object({ locale: localeSchema }),
    reply: pageOf(nearbyCampaignSchema),
  },
  async ({ appId, params, query }, { db, ruleSets }) => ({
    items: await listNearby(db, await ruleSets.current(appId), params.deviceId, query.locale),
    nextCursor: null,
  }),
);

export const whereaboutsRoutes = [trail, visits, nearby];
