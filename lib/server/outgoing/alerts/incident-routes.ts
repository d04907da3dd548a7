import * as z from 'zod';
import { acknowledgementSchema } from '../../../model/alert';
import { pageOf } from '../../../model/common';
import { incidentQuerySchema, incidentSchema } from '../../../model/incident';
import type { Bus } from '../../platform/db/bus';
import type { Database } from '../../platform/db/database';
import { routeNeeding } from '../../platform/http/route';
import { acknowledge } from './acknowledge';
import { incidentsFor, listIncidents } from './incidents';

const route = routeNeeding<{ db: Database; bus: Bus }>();

const list = route(
  'GET /incidents',
  {
    summary: 'List incidents, newest first',
    permission: 'read',
    query: incidentQuerySchema,
    reply: pageOf(incidentSchema),
  },
  (call, { db }) => listIncidents(db, incidentsFor(call), call.query),
);

const acknowledgements = route(
  'POST /incidents/acknowledge',
  {
    summary: 'Acknowledge incidents and their alerts, with a note',
    permission: 'alerts:write',
    body: acknowledgementSchema,
    reply: z.object({ count: z.int() }),
  },
  async (call, needs) => ({ count: await acknowledge(needs, call, 'incidents', call.body) }),
);

export const incidentRoutes = [list, acknowledgements];
