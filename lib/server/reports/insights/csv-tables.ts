import { Temporal } from 'temporal-polyfill';
import { type CsvCell, writeCsv } from '../../../formats/files/csv';
import type { CampaignComparison } from '../../../model/comparison';
import type {
  AttributionReport,
  CampaignReport,
  Difference,
  LiftGroup,
  LiftReport,
  ReportPeriod,
  ZoneReport,
} from '../../../model/insights';
import type { DeliveryFunnel } from '../../../model/message';
import { WEEKDAYS } from '../../../model/vocabulary';
import { download } from '../../platform/http/download';

type Row = Record<string, CsvCell>;
/** The columns are named so that a table with no rows still has its header. */
type Table<Report> = [columns: string, rows: (report: Report) => Row[]];
type Tables<Report> = Record<string, Table<Report>>;

interface OverTime {
  period: ReportPeriod;
  totals: Row;
  series: (Row & { start: string })[];
}

/** Both periods, with each step on the app's own clock, which is how a spreadsheet should show it. */
function steps(report: OverTime & { previous: OverTime }): Row[] {
  const { timeZone, interval } = report.period;
  const local = (start: string): string =>
    Temporal.Instant.from(start)
      .toZonedDateTimeISO(timeZone)
      .toString()
      .slice(0, interval === 'day' ? 10 : 16)
      .replace('T', ' ');
  return Object.entries({ previous: report.previous, current: report }).flatMap(([period, { series }]) =>
    series.map((point) => ({ ...point, period, start: local(point.start), timeZone })),
  );
}

const totals = (report: OverTime & { previous: OverTime }): Row[] =>
  [report.previous, report].map((each) => ({ ...each.period, ...each.totals }));

const VISITS = 'visits devices returningDevices averageDwellMs peakOccupancy peakAt';
const FUNNEL = 'triggered sent opened';
const BANDS = 'fromSeconds toSeconds visits';

export const ZONE_TABLES = {
  series: ['period start timeZone visits devices', steps],
  totals: [`from to endsAt timeZone ${VISITS}`, totals],
  zones: [`zoneId name ${VISITS} previousVisits peakPeople peopleSource`, ({ zones }) => zones],
  zoneSplit: [`value zones ${VISITS} previousVisits`, ({ zoneSplit }) => zoneSplit],
  dwell: [BANDS, ({ dwell }) => dwell],
  weekHours: [
    'weekday hour visits',
    ({ weekHours }) =>
      weekHours.flatMap((hours, day) =>
        hours.map((visits, hour) => ({ weekday: WEEKDAYS[day], hour, visits })),
      ),
  ],
  flows: ['fromZoneId fromName toZoneId toName moves devices', ({ flows }) => flows],
} satisfies Tables<ZoneReport>;

export const CAMPAIGN_TABLES = {
  series: [`period start timeZone ${FUNNEL}`, steps],
  totals: [`from to endsAt timeZone ${FUNNEL} devices`, totals],
  zones: [`zoneId name ${FUNNEL}`, ({ zones }) => zones],
  zoneSplit: [`value zones ${FUNNEL}`, ({ zoneSplit }) => zoneSplit],
  outcomes: [
    'outcome triggers',
    ({ outcomes }) => Object.entries(outcomes).map(([outcome, triggers]) => ({ outcome, triggers })),
  ],
  split: [`value ${FUNNEL}`, ({ split }) => split],
} satisfies Tables<CampaignReport>;

export const ATTRIBUTION_TABLES = {
  series: ['period start timeZone events visits', steps],
  totals: ['from to endsAt timeZone events visits devices visitingDevices rate medianSecondsToVisit', totals],
  zones: ['zoneId name visits', ({ zones }) => zones],
  timeToVisit: [BANDS, ({ timeToVisit }) => timeToVisit],
} satisfies Tables<AttributionReport>;

const compared = (group: string, figures: LiftGroup, gain: Difference | null, other: string): Row => {
  const { devices, converted, rate } = figures;
  return { group, devices, converted, rate, ...gain, lift: gain?.estimate, comparedWith: gain && other };
};

/** The same comparisons as on the screen. */
export const LIFT_TABLE: Table<LiftReport> = [
  'group devices converted rate lift low high verdict comparedWith',
  ({ sent, heldOut, lift, variants }: LiftReport): Row[] => [
    compared('Held out', heldOut, null, ''),
    compared('Sent', sent, lift, 'Held out'),
    ...variants.map((variant) => compared(variant.name, variant, variant.againstOriginal, 'Original')),
  ],
];

export const COMPARISON_TABLE: Table<CampaignComparison> = [
  'campaignId name status triggered sent delivered opened',
  ({ items }: CampaignComparison): Row[] => items,
];

/** The steps, and then why the rest stopped: before firing, and after. */
export const FUNNEL_TABLE: Table<DeliveryFunnel> = [
  'part name reason count',
  (funnel: DeliveryFunnel): Row[] => [
    ...(['triggered', 'fired', 'handedOver', 'delivered', 'shown', 'opened'] as const).map((name, step) => ({
      part: 'step',
      name,
      // Past firing, nothing is known of a campaign none of whose firings can be followed.
      count: step > 1 && funnel.untracked > 0 && funnel.messages === 0 ? null : funnel[name],
    })),
    ...Object.entries(funnel.outcomes).flatMap(([name, count]) =>
      name === 'fired' ? [] : { part: 'notFired', name, count },
    ),
    ...funnel.stopped.map(({ state, reason, messages }) => ({
      part: 'notHandedOver',
      name: state,
      reason,
      count: messages,
    })),
  ],
];

export function downloadTable<Report>(
  name: string,
  [columns, rows]: Table<Report>,
  report: NoInfer<Report> & { period: ReportPeriod },
): Response {
  const header = columns.split(' ');
  return download(
    `${name}-${report.period.from}-to-${report.period.to}.csv`,
    'text/csv; charset=utf-8',
    writeCsv(
      header,
      rows(report).map((row) => header.map((column) => row[column])),
    ),
  );
}
