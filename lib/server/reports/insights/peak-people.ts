import type { ZoneReport } from '../../../model/insights';
import { estimatePeople } from '../../../model/occupancy';
import { rowsOf } from '../../platform/db/database';
import { hasOccupancy, peoplePerDeviceOf } from '../../tracking/occupancy/zone-facts';
import { findPeaks } from '../events/zone-peaks';
import type { ReportContext } from './report-context';

type People = Pick<ZoneReport['zones'][number], 'peakPeople' | 'peopleSource'>;

/** Gives the most people that one of these zones held, from its counter if it had one, or else from its peak of devices. */
export async function peakPeopleIn(
  { db, appId, ruleSet, period }: ReportContext,
  zoneIds: string[],
): Promise<(zoneId: string, peakDevices: number) => People> {
  const to = Math.min(period.end, Date.now() + 1);
  const read = await rowsOf<{ id: string }>(
    db,
    `select id from unnest($2::bigint[]) as listed (id)
     where exists (select from counter_readings where app_id = $1 and zone_id = listed.id and at < $3)`,
    [appId, zoneIds, new Date(to)],
  );
  const counted = period.start < to ? read.flatMap(({ id }) => ruleSet.zones.get(id) ?? []) : [];
  const peaks = counted.length > 0 ? await findPeaks(db, ruleSet, counted, period.start, to) : undefined;
  return (zoneId, peakDevices) => {
    const [zone, peak] = [ruleSet.zones.get(zoneId), peaks?.get(zoneId)];
    if (peak?.isCounted) return { peakPeople: peak.peakPeople, peopleSource: 'counter' };
    const factor = zone && hasOccupancy(zone) ? peoplePerDeviceOf(ruleSet, zone) : 1;
    if (factor === 1) return { peakPeople: null, peopleSource: null };
    return { peakPeople: peak?.peakPeople ?? estimatePeople(peakDevices, factor), peopleSource: 'estimate' };
  };
}
