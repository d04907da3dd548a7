import { isWithinDates, isWithinHours } from '../../engine/campaigns/schedule';
import { campaignCovers } from '../../engine/rules';
import type { Campaign } from '../../model/campaign';
import type { AttributionReport } from '../../model/insights';
import { HOUR_MS, SECOND_MS } from '../../model/time';
import { Problem } from '../http/problem';
import { Bands } from './bands';
import { type InAppEvent, readInAppEvents } from './in-app-events';
import type { Period } from './period';
import { type Visit, qualifyingVisits } from './qualifying-visits';
import { type ReportContext, zoneNamer } from './report-context';

const WAIT_EDGES_MINUTES = [1, 6, 24, 72, 168].map((hours) => hours * 60);

type Touch = InAppEvent & { visit?: Visit };

/** Gives a device's latest event before a time. It must be asked in time order. */
function latestBefore(touches: Touch[]): (device: number, time: number) => Touch | undefined {
  const latest = new Map<number, Touch>();
  let next = 0;
  return (device, time) => {
    for (let touch = touches[next]; touch && touch.time < time; touch = touches[++next])
      latest.set(touch.device, touch);
    return latest.get(device);
  };
}

const within = (touches: Touch[], { start, end }: Period): Touch[] =>
  touches.filter(({ time }) => time >= start && time < end);

function overTime(touches: Touch[], period: Period): AttributionReport['previous'] {
  const series = period.series({ events: 0, visits: 0 });
  let step = 0;
  for (const { time, visit } of touches) {
    while (time >= period.endOfStep(step)) step++;
    const point = series[step] as (typeof series)[number];
    point.events++;
    if (visit) point.visits++;
  }
  const followed = touches.filter(({ visit }) => visit);
  const waits = Float64Array.from(followed.map(({ time, visit }) => (visit as Visit).time - time)).sort();
  const middle = ((waits[(waits.length - 1) >> 1] ?? 0) + (waits[waits.length >> 1] ?? 0)) / 2;
  const countDevices = (list: Touch[]): number => new Set(list.map(({ device }) => device)).size;
  const [devices, visitingDevices] = [countDevices(touches), countDevices(followed)];
  const totals = {
    ...{ events: touches.length, visits: followed.length, devices, visitingDevices },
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

  const touchBefore = latestBefore(touches);
  const visits = await qualifyingVisits(context, {
    zoneIds: [...ruleSet.zones.values()].filter((zone) => campaignCovers(campaign, zone)).map(({ id }) => id),
    from: touches[0]?.time ?? to,
    to,
    minDwellMs: attribution.minDwellSeconds * SECOND_MS,
    matters: (device, time) => time - (touchBefore(device, time)?.time ?? -Infinity) <= windowMs,
  });
  const creditedTo = latestBefore(touches);
  for (const visit of visits) {
    const touch = creditedTo(visit.device, visit.time) as Touch;
    if (touch.visit) continue;
    const timeZone = ruleSet.zones.get(String(history.zones.ids[visit.zone]))?.timeZone ?? period.timeZone;
    if (isWithinHours(schedule.hours, timeZone, visit.time)) touch.visit = visit;
  }

  const current = within(touches, period);
  const waits = new Bands(WAIT_EDGES_MINUTES);
  const byZone = new Map<number, number>();
  for (const { time, visit } of current) {
    if (!visit) continue;
    waits.add(visit.time - time);
    byZone.set(visit.zone, (byZone.get(visit.zone) ?? 0) + 1);
  }
  const named = await zoneNamer(context);
  return {
    ...overTime(current, period),
    previous: overTime(within(touches, earlier), earlier),
    timeToVisit: waits.list(),
    zones: [...byZone]
      .sort((a, b) => b[1] - a[1])
      .map(([zone, count]) => ({ ...named(zone), visits: count })),
  };
}
