import { type SQL, and, eq, or, sql } from 'drizzle-orm';
import type * as z from 'zod';
import { localTime } from '../../../engine/local-time';
import type { DayReport, ZoneDay, dayQuerySchema } from '../../../model/day-report';
import { LIMITS } from '../../../model/limits';
import { DAY_MS } from '../../../model/time';
import type { RuleSet } from '../../catalog/rule-sets';
import { listIncidents } from '../../outgoing/alerts/incidents';
import type { Db } from '../../platform/db/database';
import { invalid } from '../../platform/problem';
import { incidents } from '../../schema/alerts';
import { hasOccupancy, peoplePerDeviceOf } from '../../tracking/occupancy/zone-facts';
import { findPeaks } from '../events/zone-peaks';
import { periodOf } from '../insights/period';

/** One day's incidents, and each zone's peak and time over capacity. */
export async function dayReport(
  db: Db,
  ruleSet: RuleSet,
  visible: SQL | undefined,
  { day: asked, venueId }: z.output<typeof dayQuerySchema>,
): Promise<DayReport> {
  const { timeZone } = ruleSet.app;
  if (venueId && !ruleSet.venues.has(venueId)) throw invalid('venueId', 'This app has no such venue');
  const day = asked ?? new Date(localTime(timeZone, Date.now()).day * DAY_MS).toISOString().slice(0, 10);
  const period = periodOf({ from: day, to: day }, timeZone);
  if (period.start > Date.now()) throw invalid('day', 'That day has not begun');
  const [from, to] = [period.start, Math.min(period.end, Date.now() + 1)];
  const inVenue = [...ruleSet.zones.values()].filter((zone) => !venueId || zone.venueId === venueId);
  const zones = inVenue.filter((zone) => zone.enabled && hasOccupancy(zone));
  const peaks = await findPeaks(db, ruleSet, zones, from, to);
  const here = or(
    eq(incidents.about, 'app'),
    sql`${incidents.zoneId} = any(${sql.param(inVenue.map(({ id }) => id))}::bigint[])`,
  );
  const found = await listIncidents(db, and(visible, venueId ? here : undefined), {
    from,
    to,
    limit: LIMITS.pageSize,
  });
  return {
    day,
    timeZone,
    from: new Date(from).toISOString(),
    to: new Date(to).toISOString(),
    zones: zones.map((zone): ZoneDay => {
      const { id: zoneId, name, floor, capacity } = zone;
      const { peakCount = 0, peakPeople = 0, peakAt, isCounted, secondsOver = 0 } = peaks.get(zoneId) ?? {};
      const estimated = peoplePerDeviceOf(ruleSet, zone) === 1 ? 'devices' : 'estimate';
      return {
        ...{ zoneId, name, venueId: zone.venueId, floor, capacity, peakCount, peakPeople },
        peakAt: peakAt && peakPeople > 0 ? peakAt.toISOString() : null,
        peopleFrom: isCounted ? 'counter' : estimated,
        secondsOverCapacity: capacity === null ? null : secondsOver,
      };
    }),
    incidents: found.items.reverse(),
    hasMoreIncidents: found.nextCursor !== null,
  };
}
