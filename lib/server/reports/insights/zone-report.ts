import { setImmediate } from 'node:timers/promises';
import type { ZoneReport, ZoneReportQuery } from '../../../model/insights';
import { visitsOpenThrough } from '../events/open-visits';
import { scan, zoneMask } from '../history/app-history';
import { MOVEMENTS } from '../history/sources';
import { peakPeopleIn } from './peak-people';
import { type ReportContext, zoneNamer } from './report-context';
import { VisitTally, type ZoneTally, countVisitors } from './visit-tally';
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

/** Visits to the chosen zones, or to all. Flows into and out of them are included. */
export async function zoneReport(
  context: ReportContext,
  { zoneId, zoneTag, splitByZone }: ZoneReportQuery,
  most: { zones?: number; flows?: number } = {},
): Promise<ZoneReport> {
  const { db, appId, ruleSet, history, period } = context;
  const earlier = period.previous();
  const days = await history.read(MOVEMENTS, earlier.start, period.end);
  // A visit that spans a whole period leaves no event in it.
  const spanning = await visitsOpenThrough(db, appId, period.start, period.end);
  const stayers = spanning.map((visit) => ({ ...visit, zone: history.zones.of(Number(visit.zoneId)) }));
  const tagged = [...ruleSet.zones.values()]
    .filter(({ tags }) => tags.includes(zoneTag ?? ''))
    .map(({ id }) => id);
  const wanted = zoneMask(history, zoneId ? [zoneId] : tagged);
  if (!zoneId && !zoneTag) wanted.fill(1);

  const deviceCount = history.devices.ids.length;
  const moves = new Map<number, number[]>();
  const [now, before] = [
    new VisitTally(period, wanted, deviceCount, moves),
    new VisitTally(earlier, wanted, deviceCount),
  ];
  for (const tally of [before, now]) await scan(days, tally.period.start, tally.period.end, tally.addRows);
  for (const { zone } of stayers) if (wanted[zone]) (now.zones[zone] as ZoneTally).insideAtStart++;
  // Who was inside as the earlier period began follows from who was inside as the later one did.
  await scan(days, earlier.end, period.start, before.addRiseOnly);
  for (const [zone, tally] of before.zones.entries())
    tally.insideAtStart = Math.max(
      tally.insideAtStart,
      (now.zones[zone] as ZoneTally).insideAtStart - tally.rise,
    );

  const named = await zoneNamer(context);
  const scratch = new Int32Array(deviceCount);
  const active = now.zones.flatMap((tally, zone) => {
    const previousVisits = before.zones[zone]?.visits ?? 0;
    return tally.visits + peakOf(tally) + previousVisits > 0 ? { ...named(zone), tally, previousVisits } : [];
  });
  active.sort((a, b) => b.tally.visits - a.tally.visits || Number(a.zoneId) - Number(b.zoneId));
  async function together(rows: typeof active): Promise<Figures & { previousVisits: number }> {
    const tallies = rows.map(({ tally }) => tally);
    const figures = { ...figuresOf(tallies, period.start), ...countVisitors(tallies, scratch) };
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
  const flows = [...moves].sort((a, b) => b[1].length - a[1].length || a[0] - b[0]).slice(0, most.flows);
  return {
    ...overTime(now),
    previous: overTime(before),
    zones,
    zoneSplit: zoneSplit.sort((a, b) => b.visits - a.visits),
    dwell: now.dwell.list(),
    weekHours: Array.from({ length: 7 }, (_, day) => [...now.weekHours.subarray(day * 24, day * 24 + 24)]),
    flows: flows.map(([key, movers]) => {
      const [from, to] = [named(Math.floor(key / wanted.length)), named(key % wanted.length)];
      return {
        fromZoneId: from.zoneId,
        fromName: from.name,
        toZoneId: to.zoneId,
        toName: to.name,
        moves: movers.length,
        devices: new Set(movers).size,
      };
    }),
  };
}
