'use client';
import { Select } from '@mantine/core';
import { useQueryState } from 'nuqs';
import type { ReactNode } from 'react';
import { useCan } from '@/lib/client/app-context';
import { formatCount } from '@/lib/client/format';
import { useApiQuery, useApiUrl } from '@/lib/client/queries';
import type { Campaign } from '@/lib/model/campaign';
import { MessageList } from '../ledger/message-list';
import { Loading } from '../ui/list-states';
import { TimeChart } from './charts';
import { Figure, Figures } from './figures';
import { FunnelCards } from './funnel-cards';
import { LiftCard } from './lift-card';
import { FigureTable } from './lists';
import type { Days } from './period-picker';
import { HistoryReport, Nothing, ReportCard } from './report';
import { formatShare } from './wording';
import { ZoneSplitCard, useZoneSplit } from './zone-split-card';

type Funnel = Record<'triggered' | 'sent' | 'opened', number>;

const FUNNEL_COLUMNS = {
  Triggered: (row: Funnel) => formatCount(row.triggered),
  Fired: (row: Funnel) => formatCount(row.sent),
  Opened: (row: Funnel) => formatCount(row.opened),
  'Open rate': (row: Funnel) => formatShare(row.opened / row.sent),
};

export function CampaignReport({ campaign, days }: { campaign: Campaign; days: Days }): ReactNode {
  const url = useApiUrl();
  const canSeeDevices = useCan('trails:read');
  const [asked, setSplitBy] = useQueryState('split');
  const splitBy = canSeeDevices ? asked : null;
  const known = useApiQuery('GET /insights/properties').data;
  const properties = known?.items.map(({ name }) => name) ?? [];
  const [params, query] = [{ id: campaign.id }, { ...days, splitBy, splitByZone: useZoneSplit()[0] }];
  const reported = useApiQuery('GET /insights/campaigns/{id}', { params, query }, { keepPrevious: true });
  const csv = (table: 'totals' | 'series' | 'zones' | 'zoneSplit' | 'split'): string =>
    url('GET /insights/campaigns/{id}/export', { params, query: { ...query, table } });
  const picker = (
    <Select
      aria-label="Device property"
      placeholder="Choose a property"
      size="xs"
      w={180}
      searchable
      data={properties}
      value={splitBy}
      onChange={(name) => setSplitBy(name)}
    />
  );
  return (
    <HistoryReport query={reported}>
      {(report) => {
        const { totals, previous } = report;
        return (
          <>
            <ReportCard
              wide
              title="Firings and opens"
              about="Opens are those that your app reports, on the day of their firing. The open rate is of firings."
              csv={{ Totals: csv('totals'), 'Over time': csv('series') }}
            >
              <Figures>
                <Figure label="Triggered" value={totals.triggered} previous={previous.totals.triggered} />
                <Figure label="Fired" value={totals.sent} previous={previous.totals.sent} />
                <Figure label="Devices fired for" value={totals.devices} previous={previous.totals.devices} />
                <Figure label="Opened" value={totals.opened} previous={previous.totals.opened} />
                <Figure
                  label="Open rate"
                  format={formatShare}
                  value={totals.opened / totals.sent}
                  previous={previous.totals.opened / previous.totals.sent}
                />
              </Figures>
              {totals.triggered + previous.totals.triggered > 0 ? (
                <TimeChart
                  report={report}
                  lines={{ sent: 'Fired', triggered: 'Triggered', opened: 'Opened' }}
                />
              ) : (
                <Nothing>
                  {campaign.status === 'draft'
                    ? 'This is a draft. Backtest it in the builder to see how often it would fire.'
                    : 'It was not triggered in this period.'}
                </Nothing>
              )}
            </ReportCard>
            <FunnelCards id={campaign.id} days={days} />
            <LiftCard campaign={campaign} days={days} />
            <ReportCard wide title="By zone" csv={csv('zones')}>
              <FigureTable rows={report.zones} columns={{ Zone: ({ name }) => name, ...FUNNEL_COLUMNS }} />
            </ReportCard>
            <ZoneSplitCard
              about="Going by each zone’s value today."
              rows={reported.isPlaceholderData ? undefined : report.zoneSplit}
              columns={FUNNEL_COLUMNS}
              csv={csv('zoneSplit')}
            />
            {canSeeDevices && (
              <ReportCard
                wide
                title="By device property"
                about="Going by each device’s value today."
                action={properties.length > 0 && picker}
                csv={splitBy ? csv('split') : undefined}
              >
                {(splitBy ? reported.isPlaceholderData : !known) ? (
                  <Loading rows={2} />
                ) : splitBy ? (
                  <FigureTable
                    rows={report.split}
                    columns={{ Value: ({ value }) => value ?? <i>Not set</i>, ...FUNNEL_COLUMNS }}
                  />
                ) : (
                  <Nothing>
                    {properties.length > 0
                      ? 'Choose a property to compare its values.'
                      : 'No device has a property yet.'}
                  </Nothing>
                )}
              </ReportCard>
            )}
            {canSeeDevices && (
              <ReportCard wide title="Messages" about="Newest first, whatever the period.">
                <MessageList campaignId={campaign.id} />
              </ReportCard>
            )}
          </>
        );
      }}
    </HistoryReport>
  );
}
