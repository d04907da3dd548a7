'use client';
import type { ReactNode } from 'react';
import { formatDuration } from '@/lib/client/format';
import { useApiQuery, useApiUrl } from '@/lib/client/queries';
import type { Campaign } from '@/lib/model/campaign';
import { ColumnChart, TimeChart } from './charts';
import { Figure, Figures } from './figures';
import { BarList } from './lists';
import type { Days } from './period-picker';
import { HistoryReport, Nothing, ReportCard } from './report';
import { bandName, formatShare, shortDuration } from './wording';

export function AttributionReport({
  campaign: { id, attribution },
  days,
}: {
  campaign: Campaign;
  days: Days;
}): ReactNode {
  const url = useApiUrl();
  const params = { id };
  const csv = (table: 'totals' | 'series' | 'zones' | 'timeToVisit'): string =>
    url('GET /insights/campaigns/{id}/attribution/export', { params, query: { ...days, table } });
  const { actionName, itemId, minDwellSeconds = 0, windowSeconds = 0 } = attribution ?? {};
  const event = `“${actionName}”${itemId ? ` of “${itemId}”` : ''}`;
  const lasting = minDwellSeconds > 0 ? ` of at least ${formatDuration(minDwellSeconds)}` : '';
  return (
    <HistoryReport
      query={useApiQuery(
        'GET /insights/campaigns/{id}/attribution',
        { params, query: days },
        { keepPrevious: true },
      )}
    >
      {(report) => {
        const { totals, previous } = report;
        const waits = report.timeToVisit.filter(
          ({ fromSeconds, visits }) => fromSeconds < windowSeconds || visits > 0,
        );
        return (
          <>
            <ReportCard
              wide
              title="Attribution"
              about={`Visits${lasting} within ${formatDuration(windowSeconds)} of ${event} in the app, on the day of that event.`}
              csv={{ Totals: csv('totals'), 'Over time': csv('series') }}
            >
              <Figures>
                <Figure label="In-app events" value={totals.events} previous={previous.totals.events} />
                <Figure
                  label="Devices with an event"
                  value={totals.devices}
                  previous={previous.totals.devices}
                />
                <Figure label="Attributed visits" value={totals.visits} previous={previous.totals.visits} />
                <Figure
                  label="Share that visited"
                  format={formatShare}
                  value={totals.rate}
                  previous={previous.totals.rate}
                />
                <Figure
                  label="Median time to visit"
                  format={shortDuration}
                  value={totals.medianSecondsToVisit}
                  previous={previous.totals.medianSecondsToVisit}
                />
              </Figures>
              {totals.events + previous.totals.events > 0 ? (
                <TimeChart report={report} lines={{ visits: 'Attributed visits', events: 'In-app events' }} />
              ) : (
                <Nothing>Your app reported no {event} in this period.</Nothing>
              )}
            </ReportCard>
            <ReportCard
              title="Time to visit"
              about="From the in-app event to the start of the visit."
              csv={csv('timeToVisit')}
            >
              {totals.visits > 0 ? (
                <ColumnChart
                  name="Visits"
                  columns={waits.map((band) => ({ label: bandName(band), count: band.visits }))}
                />
              ) : (
                <Nothing />
              )}
            </ReportCard>
            <ReportCard title="By zone" about="Where the attributed visits were." csv={csv('zones')}>
              <BarList
                rows={report.zones.map(({ name, visits }) => ({ label: name, count: visits }))}
                total={totals.visits}
              />
            </ReportCard>
          </>
        );
      }}
    </HistoryReport>
  );
}
