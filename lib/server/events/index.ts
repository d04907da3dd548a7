import { idSchema, pageOf, pageQuerySchema } from '../../model/common';
import { eventQuerySchema, eventSchema, occupancySchema } from '../../model/event';
import type { Feature } from '../feature';
import { route } from '../http/route';
import { listEvents, listOccupancy } from './queries';

const events = route(
  'GET /events',
  {
    summary: 'List zone events, newest first',
    permission: 'trails:read',
    query: eventQuerySchema,
    reply: pageOf(eventSchema),
  },
  ({ services, appId, query }) => listEvents(services.db, appId, query),
);

const occupancy = route(
  'GET /occupancy',
  {
    summary: 'Count the devices in each zone now',
    permission: 'read',
    query: pageQuerySchema.extend({
      limit: pageQuerySchema.shape.limit.unwrap().optional().describe('Left out, every zone.'),
      zoneId: idSchema.optional(),
    }),
    reply: pageOf(occupancySchema),
  },
  ({ services, appId, query }) => listOccupancy(services.db, appId, query),
);

export const eventsFeature = { routes: [events, occupancy] } satisfies Feature;
