import type { CampaignReport, CampaignReportQuery } from '../../../model/insights';
import { OUTCOMES } from '../../../model/vocabulary';
import { rowsOf } from '../../platform/db/database';
import { Numbering, scan } from '../history/app-history';
import type { Day } from '../history/day';
import { decisionsOf, outcomeCode } from '../history/sources';
import type { Period } from './period';
import { type ReportContext, zoneNamer } from './report-context';
import { groupByZoneProperty } from './zone-split';

const FIRED = OUTCOMES.indexOf('fired');

interface Funnel {
  triggered: number;
  sent: number;
  opened: number;
}
const blank = (): Funnel => ({ triggered: 0, sent: 0, opened: 0 });
const bySent = (a: Funnel, b: Funnel): number => b.sent - a.sent || b.triggered - a.triggered;

function sumOf(funnels: Funnel[]): Funnel {
  const sum = (name: keyof Funnel): number => funnels.reduce((total, funnel) => total + funnel[name], 0);
  return { triggered: sum('triggered'), sent: sum('sent'), opened: sum('opened') };
}

/** A device's value for the property named by `$2`, as text. A date is its day. */
const VALUE = `coalesce(left(properties -> $2::text ->> 'date', 10), properties ->> $2::text)`;

interface Split {
  name: string | null;
  /** The first is null, for devices without the property. */
  values: Numbering<string | null>;
  byDevice: Uint32Array;
}

async function loadSplit({ db, appId, history }: ReportContext, name: string | null): Promise<Split> {
  const values = new Numbering<string | null>();
  values.of(null);
  const rows = name
    ? await rowsOf<{ value: string; ids: string }>(
        db,
        `select ${VALUE} as value, string_agg(device_id, e'\\n') as ids from devices
         where app_id = $1 and properties ? $2 group by 1`,
        [appId, name],
      )
    : [];
  const byDevice = new Uint32Array(history.devices.ids.length);
  for (const { value, ids } of rows) {
    for (const id of ids.split('\n')) {
      const device = history.devices.numbers.get(id);
      if (device !== undefined) byDevice[device] = values.of(value);
    }
  }
  return { name, values, byDevice };
}

/** An opening is filed under the time of its sending, so that each step's three figures are about the same triggers. */
function openings(
  { db, appId }: ReportContext,
  campaignId: string,
  period: Period,
  splitBy: string | null,
): Promise<{ step: number; zoneId: number; value: string | null; count: number }[]> {
  return rowsOf(
    db,
    `select width_bucket(fired_at, $4::timestamptz[]) - 1 as step, zone_id::float8 as "zoneId",
       ${splitBy ? VALUE : '$2::text'} as value, count(*)::int
     from notification_receipts ${splitBy ? 'left join devices using (app_id, device_id)' : ''}
     where app_id = $1 and campaign_id = $3 and fired_at >= $5 and fired_at < $6 and opened_at is not null
     group by 1, 2, 3`,
    [
      appId,
      splitBy,
      campaignId,
      period.steps.map((start) => new Date(start)),
      new Date(period.start),
      new Date(period.end),
    ],
  );
}

interface Tally {
  overTime: CampaignReport['previous'];
  outcomes: Uint32Array;
  byZone: Funnel[];
  byValue: Funnel[];
}

async function tally(
  context: ReportContext,
  campaignId: string,
  days: Day[],
  period: Period,
  split: Split,
): Promise<Tally> {
  const { history } = context;
  const series = period.series(blank());
  const outcomes = new Uint32Array(OUTCOMES.length);
  const [byZone, byValue] = [history.zones.ids.map(blank), split.values.ids.map(blank)];
  const wasSent = new Uint8Array(history.devices.ids.length);
  let step = 0;
  const counting = scan(days, period.start, period.end, (day, first, end) => {
    for (let row = first; row < end; row++) {
      while (day.timeAt(row) >= period.endOfStep(step)) step++;
      const device = day.devices[row] as number;
      const outcome = outcomeCode(day.values[row] as number);
      const point = series[step] as Funnel;
      const zone = byZone[day.zones[row] as number] as Funnel;
      const value = byValue[split.byDevice[device] as number] as Funnel;
      (outcomes[outcome] as number)++;
      point.triggered++;
      zone.triggered++;
      value.triggered++;
      if (outcome !== FIRED) continue;
      point.sent++;
      zone.sent++;
      value.sent++;
      wasSent[device] = 1;
    }
  });
  const [opened] = await Promise.all([openings(context, campaignId, period, split.name), counting]);
  for (const { step: at, zoneId, value, count } of opened) {
    const [zone, group] = [history.zones.numbers.get(zoneId), split.values.numbers.get(value)];
    for (const funnel of [series[at], byZone[zone ?? -1], byValue[group ?? 0]])
      if (funnel) funnel.opened += count;
  }
  const devices = wasSent.reduce((total, one) => total + one, 0);
  const totals = { ...sumOf(series), devices };
  return { overTime: { period: period.described, totals, series }, outcomes, byZone, byValue };
}

function busiestFirst<Label>(funnels: Funnel[], label: (index: number) => Label): (Label & Funnel)[] {
  return funnels
    .flatMap((funnel, index) => (funnel.triggered > 0 ? { ...label(index), ...funnel } : []))
    .sort(bySent);
}

export async function campaignReport(
  context: ReportContext,
  campaignId: string,
  { splitBy, splitByZone }: CampaignReportQuery,
): Promise<CampaignReport> {
  const { history, period } = context;
  const earlier = period.previous();
  const days = await history.read(decisionsOf(campaignId), earlier.start, period.end);
  const split = await loadSplit(context, splitBy ?? null);
  const now = await tally(context, campaignId, days, period, split);
  const before = await tally(context, campaignId, days, earlier, split);
  const outcomes = OUTCOMES.map((outcome, code) => [outcome, now.outcomes[code]]).filter(
    ([, count]) => count,
  );
  const zones = busiestFirst(now.byZone, await zoneNamer(context));
  const groups = await groupByZoneProperty(context, splitByZone, zones);
  return {
    ...now.overTime,
    previous: before.overTime,
    outcomes: Object.fromEntries(outcomes),
    zones,
    zoneSplit: groups.map(({ value, rows }) => ({ value, zones: rows.length, ...sumOf(rows) })).sort(bySent),
    split: splitBy ? busiestFirst(now.byValue, (index) => ({ value: split.values.ids[index] ?? null })) : [],
  };
}
