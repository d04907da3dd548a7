import { pageOf } from '../../../model/common';
import { eventQuerySchema, eventSchema } from '../../../model/event';
import type { Database } from '../../platform/db/database';
import { routeNeeding } from '../../platform/http/route';
import { listEvents } from './queries';

const route = routeNeeding<{ db: Database }>();

const events = route(
  'GET /events',
  {
    summary: 'List zone events, newest first',
    permission: 'trails:read',
    query: eventQuerySchema,
    reply: pageOf(eventSchema),
  },
  ({ appId, query }, { db }) => listEvents(db, appId, query),
);

export const eventRoutes = [events];
