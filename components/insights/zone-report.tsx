'use client';
import { Anchor } from '@mantine/core';
import type { ReactNode } from 'react';
import { formatCount, formatTime } from '@/lib/client/format';
import { useApiQuery, useApiUrl } from '@/lib/client/queries';
import type { ZoneReport as VisitReport } from '@/lib/model/insights';
import { ColumnChart } from './charts';
import { Change, Figure, Figures } from './figures';
import { FigureTable } from './lists';
import type { Days } from './period-picker';
import { HistoryReport, Nothing, ReportCard } from './report';
import { VisitsChart } from './visits-chart';
import { WeekGrid } from './week-grid';
import { NONE, bandName, shortDuration } from './wording';
import { ZoneSplitCard, useZoneSplit } from './zone-split-card';

const dwellName = (ms: number | null): string => shortDuration(ms && ms / 1_000);

type VisitRow = Omit<VisitReport['zones'][number], 'zoneId' | 'name' | 'peakPeople' | 'peopleSource'>;

function peakPeopleOf({ peakPeople, peopleSource }: VisitReport['zones'][number]): string {
  return peakPeople === null ? NONE : `${peopleSource === 'estimate' ? '≈' : ''}${formatCount(peakPeople)}`;
}

function visitColumns(hasPrevious: boolean): Record<string, (row: VisitRow) => ReactNode> {
  return {
    Visits: (row) => formatCount(row.visits),
    ...(hasPrevious && { Change: (row) => <Change value={row.visits} previous={row.previousVisits} /> }),
    'Unique devices': (row) => formatCount(row.devices),
    Returning: (row) => formatCount(row.returningDevices),
    'Average dwell': (row) => dwellName(row.averageDwellMs),
  };
}

interface Props {
  query: Days & { zoneId?: string; zoneTag?: string };
  onPick: (zoneId: string) => void;
}

export function ZoneReport({ query: chosen, onPick }: Props): ReactNode {
  const query = { ...chosen, splitByZone: useZoneSplit()[0] };
  const asked = useApiQuery('GET /insights/zones', { query }, { keepPrevious: true });
  const url = useApiUrl();
  const csv = (
    table: 'totals' | 'series' | 'zones' | 'zoneSplit' | 'dwell' | 'weekHours' | 'flows',
  ): string => url('GET /insights/zones/export', { query: { ...query, table } });
  return (
    <HistoryReport query={asked}>
      {(report) => {
        const { totals, previous, dwell, period } = report;
        const knowsPeople = report.zones.some(({ peakPeople }) => peakPeople !== null);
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
              about="A visit is one entry into a zone, or one crossing. A returning device came on more than one day of the period."
              csv={{ Totals: csv('totals'), 'Over time': csv('series') }}
            >
              <Figures>
                <Figure label="Visits" {...figure('visits')} />
                <Figure label="Unique devices" {...figure('devices')} />
                {period.from !== period.to && (
                  <Figure label="Returning devices" {...figure('returningDevices')} />
                )}
                <Figure label="Average dwell" {...figure('averageDwellMs')} format={dwellName} />
                <Figure
                  label={query.zoneId ? 'Peak devices' : 'Peak devices in a zone'}
                  {...figure('peakOccupancy')}
                />
              </Figures>
              {totals.visits + previous.totals.visits > 0 ? (
                <VisitsChart report={report} />
              ) : (
                <Nothing>No visits in this period. They show here as soon as a device enters a zone.</Nothing>
              )}
            </ReportCard>
            <ReportCard
              title="Dwell time"
              about="How long the visits that ended in the period lasted. Crossings have no length."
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
            <ReportCard
              wide
              title="By zone"
              about={`A device counts in each zone that it visited, so devices do not add up to the total.${knowsPeople ? ' People are from a zone’s counter, or estimated (≈) from its devices.' : ''}`}
              csv={csv('zones')}
            >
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
                  ...visitColumns(previous.totals.visits > 0),
                  'Peak devices': (zone) => (zone.peakAt ? formatCount(zone.peakOccupancy) : NONE),
                  'Peak reached': ({ peakAt }) => (peakAt ? formatTime(peakAt, period.timeZone) : NONE),
                  ...(knowsPeople && { 'Peak people': peakPeopleOf }),
                }}
              />
            </ReportCard>
            <ZoneSplitCard
              about="Going by each zone’s value today. A device counts once in each row, however many of its zones it visited."
              rows={asked.isPlaceholderData ? undefined : report.zoneSplit}
              columns={visitColumns(previous.totals.visits > 0)}
              csv={csv('zoneSplit')}
            />
            <ReportCard
              wide
              title="Flows"
              about="A move is leaving one zone and entering another within an hour. One device can make many."
              csv={csv('flows')}
            >
              <FigureTable<(typeof report.flows)[number]>
                rows={report.flows}
                columns={{
                  'From and to': ({ fromName, toName }) => `${fromName} → ${toName}`,
                  Moves: ({ moves }) => formatCount(moves),
                  'Unique devices': ({ devices }) => formatCount(devices),
                }}
              />
            </ReportCard>
          </>
        );
      }}
    </HistoryReport>
  );
}
