import * as z from 'zod';
import { idSchema, pageOf, pageQuerySchema } from '../../model/common';
import { lonLatSchema } from '../../model/fence';
import {
  dotsQuerySchema,
  dotsSchema,
  floorQuerySchema,
  historyQuerySchema,
  historySchema,
  liveZoneSchema,
  reportingDeviceSchema,
} from '../../model/live';
import { callerMay } from '../auth/caller';
import type { Feature } from '../feature';
import { openEventStream } from '../http/event-stream';
import { route } from '../http/route';
import { findDots, listReporting } from './devices';
import { countHistory } from './history';
import { watchCounts } from './hub';
import { listLiveZones, moveBubble } from './layout';
import { sharingRoutes } from './sharing';

const stream = route(
  'GET /live/stream',
  {
    summary: 'Follow counts and events, as server-sent events',
    permission: 'read',
    reply: 'text/event-stream',
  },
  (call) => {
    const seesDevices = callerMay(call.caller, 'trails:read');
    return openEventStream(call, seesDevices ? 'trails:read' : 'read', (opened) =>
      watchCounts(call.services, call.appId, opened, seesDevices),
    );
  },
);

const zones = route(
  'GET /live/zones',
  {
    summary: 'List the enabled zones with where their counts are drawn',
    permission: 'read',
    reply: pageOf(liveZoneSchema),
  },
  async ({ services, appId }) => ({ items: await listLiveZones(services, appId), nextCursor: null }),
);

const bubble = route(
  'PUT /live/zones/{id}/bubble',
  {
    summary: "Move a zone's count on the map",
    permission: 'zones:write',
    body: z.object({ position: lonLatSchema.nullable().describe('Null puts it back in the middle.') }),
  },
  (call) => call.services.editor.edit(call, (edit) => moveBubble(edit, call.params.id, call.body.position)),
);

const dots = route(
  'GET /live/dots',
  {
    summary: 'Get the positions of the devices reporting in an area',
    permission: 'trails:read',
    query: dotsQuerySchema,
    reply: dotsSchema,
  },
  ({ services, appId, query }) => findDots(services.db, appId, query),
);

const devices = route(
  'GET /live/devices',
  {
    summary: 'List the devices reporting, most recently seen first',
    permission: 'trails:read',
    query: floorQuerySchema.extend({
      q: z.string().max(200).optional().describe('Part of the id, alias or model.'),
      zoneId: idSchema.optional(),
      limit: pageQuerySchema.shape.limit,
    }),
    reply: z.object({ total: z.int(), items: z.array(reportingDeviceSchema) }),
  },
  ({ services, appId, query }) => listReporting(services.db, appId, query),
);

const history = route(
  'GET /live/history',
  {
    summary: "Get each zone's count through a past period",
    permission: 'read',
    query: historyQuerySchema,
    reply: historySchema,
  },
  ({ services, appId, query }) => countHistory(services, appId, query),
);

export const liveFeature = {
  routes: [stream, zones, bubble, dots, devices, history, ...sharingRoutes],
} satisfies Feature;
