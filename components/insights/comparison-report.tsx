'use client';
import { Anchor, Button, Group, Select, Text } from '@mantine/core';
import { IconPrinter } from '@tabler/icons-react';
import { parseAsStringLiteral, useQueryState } from 'nuqs';
import type { ReactNode } from 'react';
import { useApp } from '@/lib/client/app-context';
import { formatCount, plural } from '@/lib/client/format';
import { useApiQuery, useApiUrl } from '@/lib/client/queries';
import { type ComparedCampaign, RECEIPTS_NOTE, isWorthShowing } from '@/lib/model/comparison';
import { optionsOf } from '../ui/options';
import { Figure, Figures } from './figures';
import { FigureTable } from './lists';
import type { Days } from './period-picker';
import { Report, ReportCard } from './report';
import { WeeklySwitch } from './weekly-switch';
import { formatShare, periodInZone } from './wording';

const ORDERS = { fired: 'Most fired', opened: 'Most opened', rate: 'Best open rate', name: 'By name' };
const rateOf = ({ opened, sent }: ComparedCampaign): number => (sent > 0 ? opened / sent : -1);
const SORTS: Record<keyof typeof ORDERS, (a: ComparedCampaign, b: ComparedCampaign) => number> = {
  fired: (a, b) => b.sent - a.sent,
  opened: (a, b) => b.opened - a.opened,
  rate: (a, b) => rateOf(b) - rateOf(a),
  name: (a, b) => a.name.localeCompare(b.name, undefined, { numeric: true }),
};
const ORDER = parseAsStringLiteral(Object.keys(ORDERS) as (keyof typeof ORDERS)[]).withDefault('fired');

function Name({ row, onPick }: { row: ComparedCampaign; onPick: (id: string) => void }): ReactNode {
  const { campaignId, name, status } = row;
  return (
    <>
      {status === 'deleted' ? (
        name
      ) : (
        <Anchor component="button" inherit c="inherit" fw={500} ta="left" onClick={() => onPick(campaignId)}>
          {name}
        </Anchor>
      )}
      {status !== 'active' && (
        <Text span size="xs" c="dimmed">
          {` (${status})`}
        </Text>
      )}
    </>
  );
}

export function ComparisonReport({ days, onPick }: { days: Days; onPick: (id: string) => void }): ReactNode {
  const [app, url] = [useApp(), useApiUrl()];
  const [order, setOrder] = useQueryState('order', ORDER);
  const tools = (
    <Group gap="xs" justify="flex-end" data-screen-only>
      <Select
        aria-label="Order"
        size="xs"
        w={140}
        allowDeselect={false}
        data={optionsOf(ORDERS)}
        value={order}
        onChange={(next) => setOrder(next as typeof order)}
      />
      <Button
        variant="default"
        size="xs"
        visibleFrom="sm"
        leftSection={<IconPrinter size={15} />}
        onClick={() => print()}
      >
        Print
      </Button>
    </Group>
  );
  return (
    <>
      <Group mih={38} mb="md" data-screen-only>
        <WeeklySwitch />
      </Group>
      <Report query={useApiQuery('GET /insights/campaigns', { query: days }, { keepPrevious: true })}>
        {({ period, totals, items }) => {
          const rows = items.filter(isWorthShowing).sort(SORTS[order]);
          const idle = items.length - rows.length;
          return (
            <ReportCard
              wide
              title="All campaigns"
              about={`${app.name}, ${periodInZone(period)}`}
              action={tools}
              csv={url('GET /insights/campaigns/export', { query: days })}
            >
              <Figures>
                <Figure label="Triggered" value={totals.triggered} />
                <Figure label="Fired" value={totals.sent} />
                <Figure label="Delivered" value={totals.delivered} />
                <Figure label="Opened" value={totals.opened} />
                <Figure label="Open rate" value={totals.opened / totals.sent} format={formatShare} />
              </Figures>
              <FigureTable<ComparedCampaign>
                isWhole
                rows={rows}
                columns={{
                  Campaign: (row) => <Name row={row} onPick={onPick} />,
                  Triggered: (row) => formatCount(row.triggered),
                  Fired: (row) => formatCount(row.sent),
                  Delivered: (row) => formatCount(row.delivered),
                  Opened: (row) => formatCount(row.opened),
                  'Open rate': (row) => formatShare(row.opened / row.sent),
                }}
              />
              <Text size="xs" c="dimmed" mt="sm">
                A trigger fires when every rule of its campaign lets it through. {RECEIPTS_NOTE} Attribution
                campaigns fire nothing, and have reports of their own.
                {idle > 0 && ` Not listed: ${plural(idle, 'unpublished campaign')} with no triggers.`}
              </Text>
            </ReportCard>
          );
        }}
      </Report>
    </>
  );
}
