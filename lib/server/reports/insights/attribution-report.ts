import { isWithinDates, isWithinHours } from '../../../engine/campaigns/schedule';
import { pickedZones } from '../../../engine/zone-choice';
import type { Campaign } from '../../../model/campaign';
import type { AttributionReport } from '../../../model/insights';
import { HOUR_MS, SECOND_MS } from '../../../model/time';
import { Problem } from '../../platform/problem';
import { bandsOf } from './bands';
import { type InAppEvent, readInAppEvents } from './in-app-events';
import type { Period } from './period';
import { type VisitStart, qualifyingVisits } from './qualifying-visits';
import type { ReportContext } from './report-context';

const WAIT_EDGES_MINUTES = [1, 6, 24, 72, 168].map((hours) => hours * 60);

type Touch = InAppEvent & { visit?: VisitStart };

/** Gives a device's latest event before a time. It must be asked in time order. */
function latestBefore(
  touches: Touch[],
  deviceCount: number,
): (device: number, time: number) => Touch | undefined {
  const latest = new Int32Array(deviceCount).fill(-1);
  let next = 0;
  return (device, time) => {
    for (let touch = touches[next]; touch && touch.time < time; touch = touches[++next])
      latest[touch.device] = next;
    const index = latest[device] ?? -1;
    return index < 0 ? undefined : touches[index];
  };
}

const within = (touches: Touch[], { start, end }: Period): Touch[] =>
  touches.filter(({ time }) => time >= start && time < end);

function overTime(touches: Touch[], period: Period, deviceCount: number): AttributionReport['previous'] {
  const series = period.series({ events: 0, visits: 0 });
  const [touched, visited] = [new Uint8Array(deviceCount), new Uint8Array(deviceCount)];
  const waitsMs: number[] = [];
  let step = 0;
  for (const { device, time, visit } of touches) {
    while (time >= period.endOfStep(step)) step++;
    const point = series[step] as (typeof series)[number];
    point.events++;
    touched[device] = 1;
    if (!visit) continue;
    point.visits++;
    visited[device] = 1;
    waitsMs.push(visit.time - time);
  }
  const waits = new Float64Array(waitsMs).sort();
  const middle = ((waits[(waits.length - 1) >> 1] ?? 0) + (waits[waits.length >> 1] ?? 0)) / 2;
  const sum = (marks: Uint8Array): number => marks.reduce((total, mark) => total + mark, 0);
  const [devices, visitingDevices] = [sum(touched), sum(visited)];
  const totals = {
    ...{ events: touches.length, visits: waits.length, devices, visitingDevices },
    rate: devices > 0 ? visitingDevices / devices : null,
    medianSecondsToVisit: waits.length > 0 ? middle / SECOND_MS : null,
  };
  return { period: period.described, totals, series };
}

/** A visit is credited to its device's latest earlier event, and an event is credited with one visit at most. */
export async function attributionReport(
  context: ReportContext,
  campaign: Campaign,
): Promise<AttributionReport> {
  const { ruleSet, history, period } = context;
  const { attribution, schedule } = campaign;
  if (!attribution) throw new Problem(409, 'This campaign has no `attribution`; set one to get this report.');
  const earlier = period.previous();
  const windowMs = attribution.windowSeconds * SECOND_MS;
  const to = Math.min(period.end + windowMs, Date.now() + HOUR_MS);
  const events = await readInAppEvents(context, attribution, earlier.start, to);
  const touches: Touch[] = events.filter(({ time }) => isWithinDates(schedule, time));
  const deviceCount = touches.reduce((count, { device }) => Math.max(count, device + 1), 0);

  const touchBefore = latestBefore(touches, deviceCount);
  const visits = await qualifyingVisits(context, {
    zoneIds: pickedZones(campaign, ruleSet.zones.values()).map(({ id }) => id),
    from: touches[0]?.time ?? to,
    to,
    minDwellMs: attribution.minDwellSeconds * SECOND_MS,
    matters: (device, time) => time - (touchBefore(device, time)?.time ?? -Infinity) <= windowMs,
  });
  const creditedTo = latestBefore(touches, deviceCount);
  for (const visit of visits) {
    const touch = creditedTo(visit.device, visit.time) as Touch;
    if (touch.visit) continue;
    const timeZone = ruleSet.zones.get(String(visit.zoneId))?.timeZone ?? period.timeZone;
    if (isWithinHours(schedule.hours, timeZone, visit.time)) touch.visit = visit;
  }

  const current = within(touches, period);
  const waits: number[] = [];
  const byZone = new Map<number, number>();
  for (const { time, visit } of current) {
    if (!visit) continue;
    waits.push((visit.time - time) / SECOND_MS);
    byZone.set(visit.zoneId, (byZone.get(visit.zoneId) ?? 0) + 1);
  }
  return {
    ...overTime(current, period, deviceCount),
    previous: overTime(within(touches, earlier), earlier, deviceCount),
    timeToVisit: bandsOf(
      WAIT_EDGES_MINUTES,
      (_, least, most) => waits.filter((wait) => wait >= least && wait < most).length,
    ),
    zones: [...byZone]
      .sort((a, b) => b[1] - a[1])
      .map(([id, count]) => ({ ...history.named(history.zones.numbers[id] ?? 0), visits: count })),
  };
}
