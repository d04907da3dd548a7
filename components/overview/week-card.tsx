'use client';
import { Skeleton } from '@mantine/core';
import type { ReactNode } from 'react';
import { useAppHref } from '@/lib/client/app-context';
import { useApiQuery } from '@/lib/client/queries';
import { Figure, Figures } from '../insights/figures';
import { UnlessPreparing } from '../insights/preparing';
import { Nothing, ReportCard } from '../insights/report';
import { periodInZone } from '../insights/wording';
import { QueryStates } from '../ui/list-states';
import { onDemand } from '../ui/on-demand';
import { CardLink } from './link-list';
import { SELDOM, useWeek, useWeekResults } from './queries';

const VisitsChart = onDemand(
  () => import('../insights/visits-chart').then((module) => module.VisitsChart),
  () => <Skeleton h={260} />,
);

export function WeekCard(): ReactNode {
  const [href, week, results] = [useAppHref(), useWeek(), useWeekResults()];
  const visits = useApiQuery('GET /insights/zones', { query: { ...week, limit: 1 } }, SELDOM);
  return (
    <ReportCard
      wide
      title="Last 7 days"
      about={visits.data && periodInZone(visits.data.period)}
      action={<CardLink href={href('/insights', { ...week })}>See insights</CardLink>}
    >
      <UnlessPreparing query={visits}>
        <QueryStates query={visits}>
          {(report) => (
            <QueryStates query={results}>
              {({ totals }) => (
                <>
                  <Figures>
                    <Figure
                      label="Visits"
                      value={report.totals.visits}
                      previous={report.previous.totals.visits}
                    />
                    <Figure
                      label="Unique devices"
                      value={report.totals.devices}
                      previous={report.previous.totals.devices}
                    />
                    <Figure label="Fired" value={totals.sent} note="times, by all campaigns" />
                    <Figure label="Delivered" value={totals.delivered} note="messages, as phones confirm" />
                    <Figure label="Opened" value={totals.opened} note="messages" />
                  </Figures>
                  {report.totals.visits + report.previous.totals.visits > 0 ? (
                    <VisitsChart report={report} />
                  ) : (
                    <Nothing>Visits show here as soon as a device enters a zone.</Nothing>
                  )}
                </>
              )}
            </QueryStates>
          )}
        </QueryStates>
      </UnlessPreparing>
    </ReportCard>
  );
}
