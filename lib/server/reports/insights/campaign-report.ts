import type { CampaignReport, CampaignReportQuery } from '../../../model/insights';
import { MINUTE_MS } from '../../../model/time';
import { OUTCOMES } from '../../../model/vocabulary';
import { rowsOf } from '../../platform/db/database';
import { RANK_BITS, type Rows } from '../history/rows';
import { outcomeCode } from '../history/sources';
import { type Split, VALUE, loadSplit } from './device-split';
import type { Period } from './period';
import type { ReportContext } from './report-context';
import { groupByZoneProperty } from './zone-split';

const FIRED = OUTCOMES.indexOf('fired');
const QUARTER_HOUR_MS = 15 * MINUTE_MS;

interface Funnel {
  triggered: number;
  sent: number;
  opened: number;
}
const bySent = (a: Funnel, b: Funnel): number => b.sent - a.sent || b.triggered - a.triggered;

function funnelsOf(pairs: Uint32Array): Funnel[] {
  return Array.from({ length: pairs.length / 2 }, (_, place) => {
    const sent = pairs[2 * place + 1] as number;
    return { triggered: (pairs[2 * place] as number) + sent, sent, opened: 0 };
  });
}

function sumOf(funnels: Funnel[]): Funnel {
  const sum = (name: keyof Funnel): number => funnels.reduce((total, funnel) => total + funnel[name], 0);
  return { triggered: sum('triggered'), sent: sum('sent'), opened: sum('opened') };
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
  period: Period,
  split: Split,
): Promise<Tally> {
  const { history } = context;
  const { ids, numbers } = history.zones;
  // Steps begin on a quarter of an hour in every time zone.
  const stepByQuarter = new Uint16Array(Math.ceil((period.end - period.start) / QUARTER_HOUR_MS));
  for (const [step, start] of period.steps.entries())
    stepByQuarter.fill(
      step,
      (start - period.start) / QUARTER_HOUR_MS,
      Math.ceil((period.endOfStep(step) - period.start) / QUARTER_HOUR_MS),
    );
  // Each has two counts side by side: the decisions that did not fire, and those that did.
  const pairs = ({ length }: unknown[]): Uint32Array => new Uint32Array(2 * length);
  const [steps, zones, values] = [pairs(period.steps), pairs(ids), pairs(split.values)];
  const outcomes = new Uint32Array(OUTCOMES.length);
  const wasSent = new Uint8Array(history.deviceCount);
  const byDevice = split.name === null ? null : split.byDevice;
  function add(rows: Rows): void {
    const offsetMs = rows.start - period.start;
    for (let row = 0; row < rows.keys.length; row++) {
      const device = rows.devices[row] as number;
      const outcome = outcomeCode(rows.amounts[row] as number);
      const sent = Number(outcome === FIRED);
      const quarter = ((offsetMs + ((rows.keys[row] as number) >>> RANK_BITS)) / QUARTER_HOUR_MS) | 0;
      (outcomes[outcome] as number)++;
      (steps[2 * (stepByQuarter[quarter] as number) + sent] as number)++;
      (zones[2 * (numbers[rows.zones[row] as number] ?? 0) + sent] as number)++;
      if (byDevice) (values[2 * (byDevice[device] as number) + sent] as number)++;
      if (sent) wasSent[device] = 1;
    }
  }
  for await (const rows of history.scan(Number(campaignId), period, ['amounts'])) add(rows);

  const [byZone, byValue, byStep] = [funnelsOf(zones), funnelsOf(values), funnelsOf(steps)];
  const places = new Map(split.values.map((value, place) => [value, place]));
  for (const { step, zoneId, value, count } of await openings(context, campaignId, period, split.name)) {
    for (const funnel of [byStep[step], byZone[numbers[zoneId] ?? -1], byValue[places.get(value) ?? 0]])
      if (funnel) funnel.opened += count;
  }
  const series = period.series({}).map((point, step) => ({ ...point, ...(byStep[step] as Funnel) }));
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
  const split = await loadSplit(context, splitBy ?? null);
  const now = await tally(context, campaignId, period, split);
  const before = await tally(context, campaignId, earlier, split);
  const outcomes = OUTCOMES.map((outcome, code) => [outcome, now.outcomes[code]]).filter(
    ([, count]) => count,
  );
  const zones = busiestFirst(now.byZone, (zone) => history.named(zone));
  const groups = await groupByZoneProperty(context, splitByZone, zones);
  return {
    ...now.overTime,
    previous: before.overTime,
    outcomes: Object.fromEntries(outcomes),
    zones,
    zoneSplit: groups.map(({ value, rows }) => ({ value, zones: rows.length, ...sumOf(rows) })).sort(bySent),
    split: splitBy ? busiestFirst(now.byValue, (index) => ({ value: split.values[index] ?? null })) : [],
  };
}
