import { idSchema, pageOf, pageQuerySchema } from '../../../model/common';
import { dayQuerySchema, dayReportSchema } from '../../../model/day-report';
import {
  type Occupancy,
  type VenueOccupancy,
  estimatePeople,
  occupancySchema,
  venueOccupancySchema,
} from '../../../model/occupancy';
import type { RuleSets } from '../../catalog/rule-sets';
import { incidentsFor } from '../../outgoing/alerts/incidents';
import type { Database } from '../../platform/db/database';
import { routeNeeding } from '../../platform/http/route';
import { readCursor, toPage } from '../../platform/paging';
import { notFound } from '../../platform/problem';
import { EMPTY_ZONE, takeCensus } from '../../tracking/occupancy/census';
import { venueTotals } from '../../tracking/occupancy/venue-totals';
import { peoplePerDeviceOf } from '../../tracking/occupancy/zone-facts';
import { dayReport } from './day-report';

const route = routeNeeding<{ db: Database; ruleSets: RuleSets }>();

const iso = (time: number): string => new Date(time).toISOString();

const zones = route(
  'GET /occupancy',
  {
    summary: 'Count the devices and people in each zone now',
    permission: 'read',
    query: pageQuerySchema.extend({
      limit: pageQuerySchema.shape.limit.unwrap().optional().describe('Left out, every zone.'),
      zoneId: idSchema.optional(),
    }),
    reply: pageOf(occupancySchema),
  },
  async ({ appId, query: { limit, cursor, zoneId } }, { db, ruleSets }) => {
    const ruleSet = await ruleSets.current(appId);
    const after = Number(readCursor(cursor, idSchema) ?? 0);
    const listed = [...ruleSet.zones.values()]
      .filter(({ id }) => Number(id) > after && id === (zoneId ?? id))
      .slice(0, limit && limit + 1);
    const zoneIds = listed.length < ruleSet.zones.size ? listed.map(({ id }) => id) : undefined;
    const census = await takeCensus(db, appId, { zoneIds });
    const items = listed.map((zone): Occupancy => {
      const { count, averageDwellMs, heard, counter } = census.zones.get(zone.id) ?? EMPTY_ZONE;
      return {
        zoneId: zone.id,
        count,
        averageDwellMs,
        people: counter?.people ?? estimatePeople(count, peoplePerDeviceOf(ruleSet, zone)),
        stale: heard?.isStale ?? false,
        lastHeardAt: heard && iso(heard.at),
        counter: counter && { lastReadingAt: iso(counter.at), stale: counter.isStale },
      };
    });
    return toPage(items, limit ?? items.length, (item) => item.zoneId);
  },
);

const venue = route(
  'GET /venues/{id}/occupancy',
  {
    summary: 'Count the devices and people in a venue and on each of its floors now',
    permission: 'read',
    reply: venueOccupancySchema,
  },
  async ({ appId, params: { id } }, { db, ruleSets }) => {
    const ruleSet = await ruleSets.current(appId);
    if (!ruleSet.venues.has(id)) throw notFound('venue');
    const zoneIds = [...ruleSet.zones.values()].flatMap((zone) => (zone.venueId === id ? zone.id : []));
    const [totals] = await venueTotals(db, ruleSet, await takeCensus(db, appId, { zoneIds }), [id]);
    return totals as VenueOccupancy;
  },
);

const day = route(
  'GET /live/day',
  {
    summary: 'Get a day’s incidents, with each zone’s peak and time over capacity',
    permission: 'read',
    query: dayQuerySchema,
    reply: dayReportSchema,
  },
  async (call, { db, ruleSets }) =>
    dayReport(db, await ruleSets.current(call.appId), incidentsFor(call), call.query),
);

export const occupancyRoutes = [zones, venue, day];
