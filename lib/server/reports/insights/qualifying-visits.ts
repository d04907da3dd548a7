import { rowsOf } from '../../platform/db/database';
import { epochMs } from '../../schema/fragments';
import { RANK_MASK, timeAt } from '../history/rows';
import { CROSS, ENTER } from '../history/sources';
import type { ReportContext } from './report-context';

export interface VisitStart {
  zoneId: number;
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

/**
 * Visits that began in the span and lasted long enough, oldest first. An open one counts up to its device's newest
 * observation, so `catchUp` must come before the snapshot.
 */
export async function qualifyingVisits(context: ReportContext, wanted: Wanted): Promise<VisitStart[]> {
  const { db, appId, history } = context;
  const { from, to, minDwellMs, matters } = wanted;
  const mask = history.zoneMask(wanted.zoneIds);
  const visits: (VisitStart & { isShort: boolean })[] = [];
  const open = new Map<number, (typeof visits)[number]>();
  // Spares most exits a look into `open`.
  const openCounts = new Uint32Array(history.deviceCount);
  for await (const rows of history.movements({ start: from, end: to + minDwellMs }, mask)) {
    for (let row = 0; row < rows.keys.length; row++) {
      const zoneId = rows.zones[row] as number;
      const rank = (rows.keys[row] as number) & RANK_MASK;
      const device = rows.devices[row] as number;
      const key = device * mask.length + zoneId;
      if (rank === ENTER || (rank === CROSS && minDwellMs === 0)) {
        const time = timeAt(rows, row);
        if (time >= to || !matters(device, time)) continue;
        const visit = { zoneId, device, time, isShort: false };
        visits.push(visit);
        if (minDwellMs === 0) continue;
        open.set(key, visit);
        (openCounts[device] as number)++;
      } else if (rank !== CROSS && openCounts[device] && open.has(key)) {
        (open.get(key) as (typeof visits)[number]).isShort = (rows.amounts[row] as number) < minDwellMs;
        open.delete(key);
        (openCounts[device] as number)--;
      }
    }
  }
  const seen = await rowsOf<{ number: number; at: number }>(
    db,
    `select number, (select ${epochMs('seen_at')} from device_positions where app_id = $1 and device_id = d.device_id) as at
     from history_devices d where app_id = $1 and number in (select unnest($2::int[]))`,
    [appId, [...open.values()].map(({ device }) => device)],
  );
  const seenAt = new Map(seen.map(({ number, at }) => [number, at]));
  for (const visit of open.values())
    visit.isShort = (seenAt.get(visit.device) ?? 0) - visit.time < minDwellMs;
  return visits.filter(({ isShort }) => !isShort);
}
