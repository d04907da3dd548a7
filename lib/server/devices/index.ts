import * as z from 'zod';
import { pageOf, pageQuerySchema } from '../../model/common';
import {
  type KnownDevice,
  deviceIdSchema,
  devicePatchSchema,
  deviceProfileSchema,
  deviceSchema,
  nearbyCampaignSchema,
  trailPointSchema,
  visitSchema,
} from '../../model/device';
import { type Caller, callerMay } from '../auth/caller';
import type { Feature } from '../feature';
import { parseOrRefuse } from '../http/problem';
import { route } from '../http/route';
import { patchDevice } from './patch-device';
import { deviceQuerySchema, getDevice, listDevices } from './queries';
import { listNearby, listTrail, listVisits, trailQuerySchema } from './whereabouts';

function shownTo(caller: Caller, device: KnownDevice): KnownDevice {
  return callerMay(caller, 'trails:read') ? device : { ...device, position: null, zones: [] };
}

const list = route(
  'GET /devices',
  {
    summary: 'List and search devices',
    permission: 'read',
    query: deviceQuerySchema,
    reply: pageOf(deviceSchema),
  },
  async ({ services, appId, caller, query }) => {
    const page = await listDevices(services.db, appId, query);
    return { ...page, items: page.items.map((device) => shownTo(caller, device)) };
  },
);

const get = route(
  'GET /devices/{deviceId}',
  { summary: 'Get a device', permission: 'read', reply: deviceSchema },
  async ({ services, appId, caller, params }) =>
    shownTo(caller, await getDevice(services.db, appId, params.deviceId)),
);

const update = route(
  'PATCH /devices/{deviceId}',
  {
    summary: 'Set a device’s alias, tags and properties, creating it if it is new',
    permission: 'devices:write',
    body: devicePatchSchema,
    reply: deviceProfileSchema,
  },
  ({ services, appId, params, body }) => {
    const { deviceId } = parseOrRefuse(z.object({ deviceId: deviceIdSchema }), params);
    return services.ingest.lane(appId).submit([deviceId], (turn) => patchDevice(turn.device(deviceId), body));
  },
);

const trail = route(
  'GET /devices/{deviceId}/trail',
  {
    summary: 'List a device’s positions, newest first',
    permission: 'trails:read',
    query: trailQuerySchema,
    reply: pageOf(trailPointSchema),
  },
  async ({ services: { db }, appId, params, query }) =>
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
  async ({ services: { db }, appId, params, query }) =>
    listVisits(db, appId, await getDevice(db, appId, params.deviceId), query),
);

const nearby = route(
  'GET /devices/{deviceId}/nearby-campaigns',
  {
    summary: 'List the campaigns within 50 km of a device, and whether each would fire now',
    permission: 'trails:read',
    reply: pageOf(nearbyCampaignSchema),
  },
  async ({ services, appId, params }) => ({
    items: await listNearby(services.db, await services.ingest.rules(appId), params.deviceId),
    nextCursor: null,
  }),
);

export const devicesFeature = { routes: [list, get, update, trail, visits, nearby] } satisfies Feature;
