import { setImmediate } from 'node:timers/promises';
import type { ZoneReport, ZoneReportQuery } from '../../../model/insights';
import { rowsOf } from '../../platform/db/database';
import { timeAt } from '../history/rows';
import { MOVEMENTS } from '../history/sources';
import { DWELL_EDGES_MINUTES } from '../history/summary';
import { bandsOf } from './bands';
import { Flows } from './flows';
import { peakPeopleIn } from './peak-people';
import type { ReportContext } from './report-context';
import { VisitTally, type ZoneTally } from './visit-tally';
import { Visitors } from './visitors';
import { groupByZoneProperty } from './zone-split';

type Figures = ZoneReport['totals'];

const peakOf = (zone: ZoneTally): number => zone.insideAtStart + zone.topRise;

function figuresOf(zones: ZoneTally[], start: number): Omit<Figures, 'devices' | 'returningDevices'> {
  const sum = (name: 'visits' | 'ended' | 'dwellMs'): number =>
    zones.reduce((total, zone) => total + zone[name], 0);
  const [fullest] = zones.toSorted((a, b) => peakOf(b) - peakOf(a) || a.topRiseAt - b.topRiseAt);
  const peakOccupancy = fullest ? peakOf(fullest) : 0;
  return {
    visits: sum('visits'),
    averageDwellMs: sum('ended') > 0 ? Math.round(sum('dwellMs') / sum('ended')) : null,
    peakOccupancy,
    peakAt: peakOccupancy > 0 ? new Date(fullest?.topRiseAt || start).toISOString() : null,
  };
}

function overTime({ period, zones, series, devices, returningDevices }: VisitTally): ZoneReport['previous'] {
  return {
    period: period.described,
    totals: { ...figuresOf(zones, period.start), devices, returningDevices },
    series,
  };
}

/** A visit that spans the whole period leaves no movement in it. It is still open, or has ended since. */
async function addStayers({ db, history, period }: ReportContext, tally: VisitTally): Promise<void> {
  const add = (zoneId: number, count: number): void => {
    const zone = tally.zoneWith(zoneId);
    if (zone) zone.insideAtStart += count;
  };
  const open = await rowsOf<{ id: number; count: number }>(
    db,
    `select zone_id::int as id, count(*)::int from ${history.presence} where since < $1 group by 1`,
    [new Date(period.start)],
  );
  for (const { id, count } of open) add(id, count);
  const later = { start: period.end, end: Infinity };
  for await (const rows of history.scan(MOVEMENTS, later, ['amounts'], `earliest < ${period.start}`)) {
    for (let row = 0; row < rows.keys.length; row++)
      if (timeAt(rows, row) - (rows.amounts[row] as number) < period.start) add(rows.zones[row] as number, 1);
  }
}

/** Visits to the chosen zones, or to all. Flows into and out of them are included. */
export async function zoneReport(
  context: ReportContext,
  { zoneId, zoneTag, splitByZone }: ZoneReportQuery,
  most: { zones?: number; flows?: number } = {},
): Promise<ZoneReport> {
  const { ruleSet, history, period } = context;
  const tagged = [...ruleSet.zones.values()]
    .filter(({ tags }) => tags.includes(zoneTag ?? ''))
    .map(({ id }) => id);
  const wanted = history.zoneMask(zoneId ? [zoneId] : tagged);
  if (!zoneId && !zoneTag) wanted.fill(1);

  const [now, before] = [
    new VisitTally(history, period, wanted),
    new VisitTally(history, period.previous(), wanted),
  ];
  const [visitors, flows] = [new Visitors(history, wanted), new Flows(history, wanted)];
  await before.addPeriod();
  await now.addPeriod((summary, { start }, day) => {
    visitors.add(summary, day);
    flows.add(summary.moves);
    if (start > period.start) flows.add(summary.carriedMoves);
  });
  await addStayers(context, now);
  // Who was inside as the earlier period began follows from who was inside as the later one did.
  await before.addRiseUntil(period.start);
  for (const [zone, tally] of before.zones.entries())
    tally.insideAtStart = Math.max(
      tally.insideAtStart,
      (now.zones[zone] as ZoneTally).insideAtStart - tally.rise,
    );

  const active = now.zones.flatMap((tally, zone) => {
    const previousVisits = before.zones[zone]?.visits ?? 0;
    return tally.visits + peakOf(tally) + previousVisits > 0
      ? { ...history.named(zone), zone, tally, previousVisits }
      : [];
  });
  active.sort((a, b) => b.tally.visits - a.tally.visits || Number(a.zoneId) - Number(b.zoneId));
  async function together(rows: typeof active): Promise<Figures & { previousVisits: number }> {
    const tallies = rows.map(({ tally }) => tally);
    const figures = { ...figuresOf(tallies, period.start), ...visitors.count(rows.map(({ zone }) => zone)) };
    if (figures.visits > 10_000) await setImmediate();
    return { ...figures, previousVisits: rows.reduce((sum, row) => sum + row.previousVisits, 0) };
  }
  const zones: ZoneReport['zones'] = [];
  const listed = active.slice(0, most.zones);
  const peopleIn = await peakPeopleIn(
    context,
    listed.map((row) => row.zoneId),
  );
  for (const row of listed)
    zones.push({
      zoneId: row.zoneId,
      name: row.name,
      ...(await together([row])),
      ...peopleIn(row.zoneId, peakOf(row.tally)),
    });
  const zoneSplit: ZoneReport['zoneSplit'] = [];
  for (const { value, rows } of await groupByZoneProperty(context, splitByZone, active))
    zoneSplit.push({ value, zones: rows.length, ...(await together(rows)) });
  return {
    ...overTime(now),
    previous: overTime(before),
    zones,
    zoneSplit: zoneSplit.sort((a, b) => b.visits - a.visits),
    dwell: bandsOf(DWELL_EDGES_MINUTES, (band) => now.dwell[band] as number),
    weekHours: Array.from({ length: 7 }, (_, day) => [...now.weekHours.subarray(day * 24, day * 24 + 24)]),
    flows: await flows.largest(most.flows),
  };
}
