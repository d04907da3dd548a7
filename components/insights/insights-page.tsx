'use client';
import { Button, Group, Select, Tabs, Text } from '@mantine/core';
import { IconSpeakerphone } from '@tabler/icons-react';
import Link from 'next/link';
import { parseAsString, parseAsStringLiteral, useQueryStates } from 'nuqs';
import { type ReactNode, useMemo } from 'react';
import { useApp, useAppHref } from '@/lib/client/app-context';
import { useAllPages } from '@/lib/client/queries';
import { useZones } from '@/lib/client/zones';
import type { Campaign } from '@/lib/model/campaign';
import { NoiseAdvice } from '../settings/noise-advice';
import { Empty, Loading, QueryStates } from '../ui/list-states';
import { onDemand } from '../ui/on-demand';
import { namedOptions } from '../ui/options';
import { Page } from '../ui/page';
import { ComparisonReport } from './comparison-report';
import { type Days, PeriodPicker, daysAgo } from './period-picker';
import { periodInZone } from './wording';

const ZoneReport = onDemand(
  () => import('./zone-report').then((module) => module.ZoneReport),
  () => <Loading />,
);
const CampaignReport = onDemand(
  () => import('./campaign-report').then((module) => module.CampaignReport),
  () => <Loading />,
);
const AttributionReport = onDemand(
  () => import('./attribution-report').then((module) => module.AttributionReport),
  () => <Loading />,
);

const PARAMETERS = {
  tab: parseAsStringLiteral(['zones', 'campaigns']).withDefault('zones'),
  from: parseAsString,
  to: parseAsString,
  zone: parseAsString,
  tag: parseAsString,
  campaign: parseAsString,
};
const TAG = 'tag:';

function Zones({ days, children }: { days: Days; children: ReactNode }): ReactNode {
  const [{ zone, tag }, set] = useQueryStates(PARAMETERS, { history: 'push' });
  const zones = useZones().data;
  const options = useMemo(() => {
    const tags = [...new Set(zones?.flatMap(({ tags: own }) => own))].sort();
    const known = namedOptions(zones);
    const deleted =
      zones && zone && !known.some(({ value }) => value === zone)
        ? [{ value: zone, label: 'A deleted zone' }]
        : [];
    return [
      { group: 'Zones', items: [...deleted, ...known] },
      { group: 'Tags', items: tags.map((name) => ({ value: TAG + name, label: `Tagged “${name}”` })) },
    ];
  }, [zones, zone]);
  const pick = (value: string | null): void =>
    void set(
      value?.startsWith(TAG) ? { zone: null, tag: value.slice(TAG.length) } : { zone: value, tag: null },
    );
  return (
    <>
      <Group gap="xs" mb="md">
        <Select
          aria-label="Zones"
          placeholder="All zones"
          w={260}
          searchable
          clearable
          clearButtonProps={{ 'aria-label': 'Show all zones' }}
          limit={100}
          nothingFoundMessage="No zone matches"
          data={options}
          value={zone ?? (tag && TAG + tag)}
          onChange={pick}
        />
        {children}
      </Group>
      <NoiseAdvice mb="md" hasLink />
      <ZoneReport query={{ ...days, zoneId: zone ?? undefined, zoneTag: tag ?? undefined }} onPick={pick} />
    </>
  );
}

function Campaigns({ all, days, children }: { all: Campaign[]; days: Days; children: ReactNode }): ReactNode {
  const href = useAppHref();
  const [{ campaign: id }, set] = useQueryStates(PARAMETERS, { history: 'push' });
  // A page campaign is asked about, not triggered, so it leaves nothing to report on.
  const campaigns = all.filter(({ kind }) => kind !== 'page');
  const campaign = campaigns.find((each) => each.id === id);
  const pick = (picked: string | null): void => void set({ campaign: picked });
  if (campaigns.length === 0) {
    return (
      <Empty
        icon={<IconSpeakerphone />}
        title="No campaigns yet"
        description="Publish one, and see here how far its messages got and what it earned."
      >
        <Button component={Link} prefetch={false} href={href('/campaigns')} size="xs">
          Go to Campaigns
        </Button>
      </Empty>
    );
  }
  const Shown = campaign?.kind === 'attribution' ? AttributionReport : CampaignReport;
  return (
    <>
      <Group gap="xs" mb="md" mod={{ 'screen-only': !campaign }}>
        <Select
          aria-label="Campaign"
          w={260}
          searchable
          placeholder="All campaigns"
          clearable
          clearButtonProps={{ 'aria-label': 'Show all campaigns' }}
          nothingFoundMessage="No campaign matches"
          limit={100}
          data={namedOptions(campaigns)}
          value={campaign?.id ?? null}
          onChange={pick}
        />
        {children}
      </Group>
      {campaign ? (
        <Shown key={campaign.id} campaign={campaign} days={days} />
      ) : (
        <ComparisonReport days={days} onPick={pick} />
      )}
    </>
  );
}

export function InsightsPage(): ReactNode {
  const { id: appId, timeZone, environment } = useApp();
  const [{ tab, from, to }, set] = useQueryStates(PARAMETERS);
  const campaigns = useAllPages('GET /campaigns', undefined, { enabled: tab === 'campaigns' });
  // A sandbox, such as the demo, seldom has the two months that a 30-day comparison needs.
  const usualDays = daysAgo(timeZone, environment === 'sandbox' ? 6 : 29);
  const days = from && to && Date.parse(from) && Date.parse(to) ? { from, to } : usualDays;
  const period = (
    <>
      <PeriodPicker value={days} timeZone={timeZone} onChange={set} />
      <Text size="xs" c="dimmed" ml={{ sm: 'auto' }}>
        {periodInZone({ ...days, timeZone })}
      </Text>
    </>
  );
  return (
    <Page title="Insights">
      <Tabs key={appId} value={tab} onChange={(next) => set({ tab: next as typeof tab })} mt={-12}>
        <Tabs.List mb="md" data-screen-only>
          <Tabs.Tab value="zones">Zones</Tabs.Tab>
          <Tabs.Tab value="campaigns">Campaigns</Tabs.Tab>
        </Tabs.List>
        <Tabs.Panel value="zones">{tab === 'zones' && <Zones days={days}>{period}</Zones>}</Tabs.Panel>
        <Tabs.Panel value="campaigns">
          {tab === 'campaigns' && (
            <QueryStates query={campaigns}>
              {(all) => (
                <Campaigns all={all} days={days}>
                  {period}
                </Campaigns>
              )}
            </QueryStates>
          )}
        </Tabs.Panel>
      </Tabs>
    </Page>
  );
}
