'use client';
import { Anchor } from '@mantine/core';
import type { ReactNode } from 'react';
import { formatCount, formatTime } from '@/lib/client/format';
import { useApiQuery, useApiUrl } from '@/lib/client/queries';
import { ColumnChart, TimeChart } from './charts';
import { Change, Figure, Figures } from './figures';
import { BarList, FigureTable } from './lists';
import type { Days } from './period-picker';
import { Nothing, Report, ReportCard } from './report';
import { WeekGrid } from './week-grid';
import { NONE, bandName, shortDuration } from './wording';

const dwellName = (ms: number | null): string => shortDuration(ms && ms / 1_000);

interface Props {
  query: Days & { zoneId?: string; zoneTag?: string };
  onPick: (zoneId: string) => void;
}

export function ZoneReport({ query, onPick }: Props): ReactNode {
  const url = useApiUrl();
  const csv = (table: 'series' | 'zones' | 'dwell' | 'weekHours' | 'flows'): string =>
    url('GET /insights/zones/export', { query: { ...query, table } });
  return (
    <Report query={useApiQuery('GET /insights/zones', { query }, { keepPrevious: true })}>
      {(report) => {
        const { totals, previous, dwell, period } = report;
        const figure = (
          name: Exclude<keyof typeof totals, 'peakAt'>,
        ): { value: number | null; previous: number | null } => ({
          value: totals[name],
          previous: previous.totals[name],
        });
        return (
          <>
            <ReportCard
              wide
              title="Visits"
              about="A returning device came on more than one day of the period."
              csv={csv('series')}
            >
              <Figures>
                <Figure label="Visits" {...figure('visits')} />
                <Figure label="Unique devices" {...figure('devices')} />
                <Figure label="Returning devices" {...figure('returningDevices')} />
                <Figure label="Average dwell" {...figure('averageDwellMs')} format={dwellName} />
                <Figure
                  label={query.zoneId ? 'Peak occupancy' : 'Peak in one zone'}
                  {...figure('peakOccupancy')}
                />
              </Figures>
              {totals.visits + previous.totals.visits > 0 ? (
                <TimeChart report={report} lines={{ visits: 'Visits', devices: 'Unique devices' }} />
              ) : (
                <Nothing>No visits in this period. They show here as soon as a device enters a zone.</Nothing>
              )}
            </ReportCard>
            <ReportCard
              title="Dwell time"
              about="How long the visits that ended in the period lasted."
              csv={csv('dwell')}
            >
              {totals.averageDwellMs === null ? (
                <Nothing />
              ) : (
                <ColumnChart
                  name="Visits"
                  columns={dwell.map((band) => ({ label: bandName(band), count: band.visits }))}
                />
              )}
            </ReportCard>
            <ReportCard
              title="Busy times"
              about="When visits began, by weekday and hour."
              csv={csv('weekHours')}
            >
              {totals.visits > 0 ? <WeekGrid weekHours={report.weekHours} /> : <Nothing />}
            </ReportCard>
            <ReportCard wide title="By zone" csv={csv('zones')}>
              <FigureTable<(typeof report.zones)[number]>
                rows={report.zones}
                columns={{
                  Zone: ({ zoneId, name }) => (
                    <Anchor
                      component="button"
                      inherit
                      c="inherit"
                      fw={500}
                      ta="left"
                      onClick={() => onPick(zoneId)}
                    >
                      {name}
                    </Anchor>
                  ),
                  Visits: (zone) => formatCount(zone.visits),
                  ...(previous.totals.visits > 0 && {
                    Change: (zone) => <Change value={zone.visits} previous={zone.previousVisits} />,
                  }),
                  Devices: (zone) => formatCount(zone.devices),
                  Returning: (zone) => formatCount(zone.returningDevices),
                  'Average dwell': (zone) => dwellName(zone.averageDwellMs),
                  Peak: (zone) => (zone.peakAt ? formatCount(zone.peakOccupancy) : NONE),
                  'Peak reached': ({ peakAt }) => (peakAt ? formatTime(peakAt, period.timeZone) : NONE),
                }}
              />
            </ReportCard>
            <ReportCard
              wide
              title="Flows"
              about="Devices that left one zone and entered another within an hour."
              csv={csv('flows')}
            >
              <BarList
                rows={report.flows.map(({ fromName, toName, moves }) => ({
                  label: `${fromName} → ${toName}`,
                  count: moves,
                }))}
              />
            </ReportCard>
          </>
        );
      }}
    </Report>
  );
}
