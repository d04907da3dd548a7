import * as z from 'zod';
import { idSchema, pageOf, pageQuerySchema } from '../../../model/common';
import { lonLatSchema } from '../../../model/fence';
import {
  dotsQuerySchema,
  dotsSchema,
  floorQuerySchema,
  historyQuerySchema,
  historySchema,
  liveZoneSchema,
  reportingDeviceSchema,
} from '../../../model/live';
import type { Editor } from '../../access/editor';
import type { RuleSets } from '../../catalog/rule-sets';
import { callerMay } from '../../platform/caller';
import type { Database } from '../../platform/db/database';
import type { OpenStream } from '../../platform/http/event-stream';
import { routeNeeding } from '../../platform/http/route';
import { findDots, listReporting } from './devices';
import { countHistory } from './history';
import type { LiveHubs } from './hub';
import { listLiveZones, moveBubble } from './layout';

interface Needs {
  db: Database;
  openStream: OpenStream;
  ruleSets: RuleSets;
  editor: Editor;
  hubs: LiveHubs;
}

const route = routeNeeding<Needs>();

const stream = route(
  'GET /live/stream',
  {
    summary: 'Follow counts and events, as server-sent events',
    permission: 'read',
    reply: 'text/event-stream',
  },
  (call, { openStream, hubs }) => {
    const seesDevices = callerMay(call.caller, 'trails:read');
    return openStream(call, seesDevices ? 'trails:read' : 'read', (opened) =>
      hubs.watch(call.appId, opened, seesDevices),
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
  async ({ appId }, { db, ruleSets }) => ({
    items: await listLiveZones(db, await ruleSets.current(appId)),
    nextCursor: null,
  }),
);

const bubble = route(
  'PUT /live/zones/{id}/bubble',
  {
    summary: "Move a zone's count on the map",
    permission: 'zones:write',
    body: z.object({ position: lonLatSchema.nullable().describe('Null puts it back in the middle.') }),
  },
  (call, { editor }) => editor.edit(call, (edit) => moveBubble(edit, call.params.id, call.body.position)),
);

const dots = route(
  'GET /live/dots',
  {
    summary: 'Get the positions of the devices reporting in an area',
    permission: 'trails:read',
    query: dotsQuerySchema,
    reply: dotsSchema,
  },
  async ({ appId, query }, { db, ruleSets }) => findDots(db, await ruleSets.current(appId), query),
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
  async ({ appId, query }, { db, ruleSets }) => listReporting(db, await ruleSets.current(appId), query),
);

const history = route(
  'GET /live/history',
  {
    summary: "Get each zone's count through a past period",
    permission: 'read',
    query: historyQuerySchema,
    reply: historySchema,
  },
  ({ appId, query }, { db, ruleSets }) => countHistory(db, ruleSets, appId, query),
);

export const liveRoutes = [stream, zones, bubble, dots, devices, history];
