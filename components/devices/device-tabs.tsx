'use client';
import { Box, Table, Tabs } from '@mantine/core';
import { useQueryState } from 'nuqs';
import type { ReactNode } from 'react';
import { formatDistance, formatDuration, formatTime } from '@/lib/client/format';
import { LOCALE } from '@/lib/client/locale';
import { useAllPages, useInfiniteList } from '@/lib/client/queries';
import { useZonesById } from '@/lib/client/zones';
import { NEARBY_METERS } from '@/lib/engine/nearest-zones';
import type { DeviceVisit } from '@/lib/model/device';
import { DecisionLog, Verdict } from '../campaigns/decision-log';
import { ItemLink } from '../ui/item-link';
import { Empty, LoadMore, QueryStates } from '../ui/list-states';
import { DeviceMessages } from './device-messages';

const LIVE = { refetchInterval: 10_000 };

function NearbyCampaigns({ deviceId }: { deviceId: string }): ReactNode {
  const nearby = useAllPages(
    'GET /devices/{deviceId}/nearby-campaigns',
    { params: { deviceId }, query: { locale: LOCALE } },
    LIVE,
  );
  const empty = (
    <Empty
      title="No campaigns nearby"
      description={`No campaign has a zone within ${formatDistance(NEARBY_METERS)} of where this device last was.`}
    />
  );
  return (
    <QueryStates query={nearby} empty={empty}>
      {(campaigns) => (
        <Box component="ul" aria-label="Nearby campaigns" m={0} p={0}>
          {campaigns.map(
            ({ campaignId, campaignName, zoneName, distanceMeters, isInside, wouldFire, sentence }) => (
              <Verdict
                key={campaignId}
                isSent={wouldFire}
                title={
                  <ItemLink kind="campaign" id={campaignId}>
                    {campaignName}
                  </ItemLink>
                }
                sentence={sentence}
                note={isInside ? `Inside ${zoneName}` : `${formatDistance(distanceMeters)} from ${zoneName}`}
              />
            ),
          )}
        </Box>
      )}
    </QueryStates>
  );
}

function endingOf({ exitedAt, reason }: DeviceVisit): string {
  if (reason) return reason === 'timeout' ? 'Went silent' : 'The zone changed';
  return exitedAt ? 'Left' : 'Still inside';
}

function Visits({ deviceId }: { deviceId: string }): ReactNode {
  const zones = useZonesById();
  const list = useInfiniteList(
    'GET /devices/{deviceId}/visits',
    { params: { deviceId }, query: { limit: 50 } },
    LIVE,
  );
  return (
    <QueryStates
      query={list}
      empty={<Empty title="No visits yet" description="This device has not entered a zone." />}
    >
      {(visits) => (
        <>
          <Table>
            <Table.Thead>
              <Table.Tr>
                {['Zone', 'Entered', 'Stayed', 'Then'].map((heading) => (
                  <Table.Th key={heading}>{heading}</Table.Th>
                ))}
              </Table.Tr>
            </Table.Thead>
            <Table.Tbody>
              {visits.map((visit, index) => (
                <Table.Tr key={index}>
                  <Table.Td fw={500}>{visit.zoneName}</Table.Td>
                  <Table.Td>{formatTime(visit.enteredAt, zones.get(visit.zoneId)?.timeZone)}</Table.Td>
                  <Table.Td>{formatDuration(visit.dwellMs / 1_000)}</Table.Td>
                  <Table.Td>{endingOf(visit)}</Table.Td>
                </Table.Tr>
              ))}
            </Table.Tbody>
          </Table>
          <LoadMore list={list} />
        </>
      )}
    </QueryStates>
  );
}

export function DeviceTabs({ deviceId }: { deviceId: string }): ReactNode {
  const [tab, setTab] = useQueryState('tab', { defaultValue: 'decisions' });
  return (
    <Tabs value={tab} onChange={setTab} keepMounted={false}>
      <Tabs.List mb="sm">
        <Tabs.Tab value="decisions">Decisions</Tabs.Tab>
        <Tabs.Tab value="messages">Messages</Tabs.Tab>
        <Tabs.Tab value="nearby">Nearby campaigns</Tabs.Tab>
        <Tabs.Tab value="visits">Visits</Tabs.Tab>
      </Tabs.List>
      <Tabs.Panel value="decisions">
        <DecisionLog deviceId={deviceId} />
      </Tabs.Panel>
      <Tabs.Panel value="messages">
        <DeviceMessages deviceId={deviceId} />
      </Tabs.Panel>
      <Tabs.Panel value="nearby">
        <NearbyCampaigns deviceId={deviceId} />
      </Tabs.Panel>
      <Tabs.Panel value="visits">
        <Visits deviceId={deviceId} />
      </Tabs.Panel>
    </Tabs>
  );
}
