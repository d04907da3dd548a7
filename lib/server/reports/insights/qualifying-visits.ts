import { rowsOf } from '../../platform/db/database';
import { catchUp } from '../../tracking/storage/checkpoint';
import { scan, zoneMask } from '../history/app-history';
import { RANK_MASK } from '../history/day';
import { CROSS, ENTER, MOVEMENTS } from '../history/sources';
import type { ReportContext } from './report-context';

export interface VisitStart {
  zone: number;
  device: number;
  time: number;
}

interface Wanted {
  zoneIds: string[];
  from: number;
  to: number;
  minDwellMs: number;
  /** Asked in time order as each visit begins, so that only those that matter are kept. */
  matters: (device: number, time: number) => boolean;
}

/** Visits that began in the span and lasted long enough, oldest first. An open one counts up to its device's newest observation. */
export async function qualifyingVisits(context: ReportContext, wanted: Wanted): Promise<VisitStart[]> {
  const { db, appId, history } = context;
  const { from, to, minDwellMs, matters } = wanted;
  const days = await history.read(MOVEMENTS, from, to + minDwellMs);
  const mask = zoneMask(history, wanted.zoneIds);
  const visits: (VisitStart & { isShort: boolean })[] = [];
  const open = new Map<number, (typeof visits)[number]>();
  // Spares most exits a look into `open`.
  const openCounts = new Uint32Array(history.devices.ids.length);
  await scan(days, from, to + minDwellMs, (day, first, end) => {
    const { zones } = day;
    for (let row = first; row < end; row++) {
      const zone = zones[row] as number;
      if (!mask[zone]) continue;
      const rank = (day.keys[row] as number) & RANK_MASK;
      const device = day.devices[row] as number;
      const key = device * mask.length + zone;
      if (rank === ENTER || (rank === CROSS && minDwellMs === 0)) {
        const time = day.timeAt(row);
        if (time >= to || !matters(device, time)) continue;
        const visit = { zone, device, time, isShort: false };
        visits.push(visit);
        if (minDwellMs === 0) continue;
        open.set(key, visit);
        (openCounts[device] as number)++;
      } else if (rank !== CROSS && openCounts[device] && open.has(key)) {
        (open.get(key) as (typeof visits)[number]).isShort = (day.values[row] as number) < minDwellMs;
        open.delete(key);
        (openCounts[device] as number)--;
      }
    }
  });
  await catchUp(db, appId);
  const rows = await rowsOf<{ id: string; at: Date }>(
    db,
    'select device_id as id, seen_at as at from device_positions where app_id = $1 and device_id = any($2)',
    [appId, [...open.values()].map(({ device }) => history.devices.ids[device])],
  );
  const seenAt = new Map(rows.map(({ id, at }) => [history.devices.of(id), at.getTime()]));
  for (const visit of open.values())
    visit.isShort = (seenAt.get(visit.device) ?? 0) - visit.time < minDwellMs;
  return visits.filter(({ isShort }) => !isShort);
}
