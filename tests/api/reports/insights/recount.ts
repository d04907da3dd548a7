import { expect } from 'vitest';
import { DAY, HOUR, MINUTE, countBy, distinct, wallClock } from './support';

/** Every figure, the slow way, from the list of events. */
function recount(events, { from, to, timeZone }, zoneIds) {
  const clock = wallClock(timeZone);
  const isInPeriod = (time) => clock(time).date >= from && clock(time).date <= to;
  const stays = events
    .filter(({ type }) => type === 'exit')
    .map((exit) => ({
      ...exit,
      end: Date.parse(exit.timestamp),
      start: Date.parse(exit.timestamp) - exit.dwellMs,
    }))
    .sort((a, b) => a.start - b.start);
  const own = stays.filter(({ zoneId }) => zoneIds.includes(zoneId));
  const visits = own
    .filter(({ start }) => isInPeriod(start))
    .map((visit) => ({ ...visit, ...clock(visit.start) }));
  const ended = own.filter(({ end }) => isInPeriod(end));
  let midnight = Date.parse(from) - DAY;
  while (!isInPeriod(midnight)) midnight += 15 * MINUTE;
  const insideAt = (time) =>
    Object.values(
      countBy(
        own.filter(({ start, end }) => start <= time && time < end),
        (stay) => stay.zoneId,
      ),
    );
  const daysOf = (id) =>
    distinct(
      visits.filter(({ deviceId }) => deviceId === id),
      ({ date }) => date,
    );
  const moves = stays.flatMap((stay, index) => {
    const last = stays.slice(0, index).findLast(({ deviceId }) => deviceId === stay.deviceId);
    const isMove = last && last.zoneId !== stay.zoneId && stay.start - last.end <= HOUR;
    const isOwn = zoneIds.includes(stay.zoneId) || zoneIds.includes(last?.zoneId);
    return isMove && isOwn && isInPeriod(last.end) && isInPeriod(stay.start)
      ? `${last.zoneId}>${stay.zoneId}`
      : [];
  });
  const totals = {
    visits: visits.length,
    devices: distinct(visits),
    returningDevices: distinct(visits.filter(({ deviceId }) => daysOf(deviceId) > 1)),
    averageDwellMs: Math.round(ended.reduce((sum, { dwellMs }) => sum + dwellMs, 0) / ended.length),
    peakOccupancy: Math.max(...[midnight - 1, ...visits.map(({ start }) => start)].flatMap(insideAt)),
  };
  return { clock, visits, ended, moves, totals };
}

export function expectRecount(report, events, zoneIds) {
  const { clock, visits, ended, moves, totals } = recount(events, report.period, zoneIds);
  expect(totals.visits).toBeGreaterThan(20);
  expect(report.totals).toMatchObject(totals);
  expect(report.previous.totals).toMatchObject(recount(events, report.previous.period, zoneIds).totals);
  for (const zone of report.zones)
    expect(zone).toMatchObject(recount(events, report.period, [zone.zoneId]).totals);
  for (const { start, ...figures } of report.series) {
    const those = visits.filter(({ date }) => date === clock(start).date);
    expect(figures).toEqual({ visits: those.length, devices: distinct(those) });
  }
  const cells = countBy(visits, ({ weekday, hour }) => `${weekday} ${hour}`);
  expect(report.weekHours).toEqual(
    report.weekHours.map((hours, day) => hours.map((_, hour) => cells[`${day} ${hour}`] ?? 0)),
  );
  for (const { fromSeconds, toSeconds, visits: count } of report.dwell)
    expect(
      ended.filter(({ dwellMs }) => dwellMs >= fromSeconds * 1e3 && dwellMs < (toSeconds ?? Infinity) * 1e3),
    ).toHaveLength(count);
  const flows = Object.fromEntries(
    report.flows.map((flow) => [`${flow.fromZoneId}>${flow.toZoneId}`, flow.moves]),
  );
  expect(flows).toEqual(countBy(moves, String));
}
