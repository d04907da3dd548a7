'use client';
import { Box, Button, Group, SegmentedControl, Table, Text } from '@mantine/core';
import { IconPlus, IconSpeakerphone } from '@tabler/icons-react';
import { useQueryState } from 'nuqs';
import type { ReactNode } from 'react';
import { useCan } from '@/lib/client/app-context';
import { formatCount, formatTime } from '@/lib/client/format';
import { useAllPages } from '@/lib/client/queries';
import { joinedSegmentOf } from '@/lib/engine/rule-items';
import type { CampaignSummary } from '@/lib/model/campaign';
import { ItemLink } from '../ui/item-link';
import { Empty, NoMatches, QueryStates } from '../ui/list-states';
import { optionsOf } from '../ui/options';
import { Page } from '../ui/page';
import { SearchInput } from '../ui/search-input';
import { useHasHistory } from '../welcome/use-has-history';
import { CampaignMenu } from './campaign-menu';
import { KINDS, describeSegment, describeTrigger, isTriggered } from './describe-campaign';
import { describePlaces } from './describe-places';
import { StateBadge } from './state-badge';
import { TemplatePicker } from './templates';

const FILTERS = {
  current: 'Current',
  active: 'Published',
  draft: 'Drafts',
  paused: 'Paused',
  archived: 'Archived',
};

function nextActiveOf({ state, nextActiveAt, timeZone, findings }: CampaignSummary): string {
  if (state === 'live') return 'Now';
  if (state === 'scheduled' && nextActiveAt) return formatTime(nextActiveAt, timeZone ?? undefined);
  return state === 'blocked' ? (findings.find(({ severity }) => severity === 'never')?.message ?? '') : '–';
}

function Firings({ days }: { days: number[] }): ReactNode {
  const most = Math.max(1, ...days);
  return (
    <Group gap="sm" justify="flex-end" wrap="nowrap">
      {formatCount(days.reduce((sum, count) => sum + count, 0))}
      <Group gap={2} h={20} align="flex-end" wrap="nowrap" aria-hidden>
        {days.map((count, day) => (
          <Box
            key={day}
            w={5}
            h={2 + (18 * count) / most}
            bdrs={1}
            bg={count ? 'data.5' : 'var(--mantine-color-default-border)'}
          />
        ))}
      </Group>
    </Group>
  );
}

function CampaignRow({
  campaign,
  onOpen,
}: {
  campaign: CampaignSummary;
  onOpen: (id: string | null) => void;
}): ReactNode {
  const { id, name, kind, state, zoneNames, trigger, zoneCount, recentSends } = campaign;
  const hasHistory = useHasHistory();
  const joined = joinedSegmentOf({ kind, trigger });
  const segments = useAllPages('GET /segments', {}, { enabled: Boolean(joined) }).data;
  const places = joined ? describeSegment(segments, joined) : describePlaces(zoneNames, zoneCount);
  return (
    <Table.Tr>
      <Table.Td>
        <Text size="sm" fw={500} truncate>
          <ItemLink kind="campaign" id={id}>
            {name}
          </ItemLink>
        </Text>
        <Text size="xs" c="dimmed" truncate>
          {KINDS[kind]} ·{' '}
          {joined || zoneCount ? describeTrigger(campaign, places, campaign.directionName) : 'no zones'}
        </Text>
      </Table.Td>
      <Table.Td>
        <StateBadge state={state} />
      </Table.Td>
      <Table.Td visibleFrom="md">{nextActiveOf(campaign)}</Table.Td>
      <Table.Td visibleFrom="xs">
        {isTriggered(kind) && hasHistory ? (
          <Firings days={recentSends} />
        ) : (
          <Text inherit ta="right" c="dimmed">
            –
          </Text>
        )}
      </Table.Td>
      <Table.Td>{useCan('campaigns:write') && <CampaignMenu campaign={campaign} onOpen={onOpen} />}</Table.Td>
    </Table.Tr>
  );
}

export function CampaignList({ onOpen }: { onOpen: (id: string | null) => void }): ReactNode {
  const canEdit = useCan('campaigns:write');
  const campaigns = useAllPages('GET /campaigns/summaries', {}, { refetchInterval: 30_000 });
  const [q, setQ] = useQueryState('q', { defaultValue: '' });
  const [filter, setFilter] = useQueryState('status', { defaultValue: 'current' });
  const matches = (campaigns.data ?? [])
    .filter(({ status }) => (filter === 'current' ? status !== 'archived' : status === filter))
    .filter(({ name }) => name.toLowerCase().includes(q.trim().toLowerCase()))
    .reverse();
  const create = canEdit && (
    <Button leftSection={<IconPlus size={15} />} onClick={() => onOpen('new')}>
      New campaign
    </Button>
  );
  const empty = (
    <>
      <Empty
        icon={<IconSpeakerphone />}
        title="No campaigns yet"
        description="A campaign sends a message when a device enters, leaves or stays in a zone."
      />
      {canEdit && <TemplatePicker />}
    </>
  );
  return (
    <Page title="Campaigns" actions={create}>
      <QueryStates query={campaigns} empty={empty}>
        {() => (
          <>
            <Group justify="space-between" mb="sm">
              <SearchInput label="Search campaigns" w={{ base: '100%', xs: 280 }} value={q} onChange={setQ} />
              <SegmentedControl
                size="xs"
                aria-label="Status"
                data={optionsOf(FILTERS)}
                value={filter}
                onChange={setFilter}
              />
            </Group>
            {matches.length === 0 ? (
              <NoMatches onClear={() => Promise.all([setQ(null), setFilter(null)])} />
            ) : (
              <Table highlightOnHover layout="fixed">
                <Table.Thead>
                  <Table.Tr>
                    <Table.Th>Campaign</Table.Th>
                    <Table.Th w={112}>State</Table.Th>
                    <Table.Th w={215} visibleFrom="md">
                      Next active
                    </Table.Th>
                    <Table.Th w={130} ta="right" visibleFrom="xs">
                      Fired, last 7 days
                    </Table.Th>
                    <Table.Td w={50} />
                  </Table.Tr>
                </Table.Thead>
                <Table.Tbody>
                  {matches.map((campaign) => (
                    <CampaignRow key={campaign.id} campaign={campaign} onOpen={onOpen} />
                  ))}
                </Table.Tbody>
              </Table>
            )}
          </>
        )}
      </QueryStates>
    </Page>
  );
}
