'use client';
import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useAppHref } from '@/lib/client/app-context';
import { plural } from '@/lib/client/format';
import type { Overview } from '@/lib/model/overview';
import { Nothing, ReportCard } from '../insights/report';
import { CardLink, LinkList } from './link-list';
import type { CardProps } from './queries';

function crowdOf({ count, people, hasCounter }: Overview['busiestZones'][number]): string {
  if (hasCounter) return `${plural(people, 'person', 'people')}, counted`;
  const devices = plural(count, 'device');
  return people === count ? devices : `${devices}, about ${plural(people, 'person', 'people')}`;
}

export function NowCard({ overview: { devicesInside, enabledZones, busiestZones } }: CardProps): ReactNode {
  const href = useAppHref();
  const overlap = busiestZones.length > 1 ? ' One device can be in several.' : '';
  return (
    <ReportCard
      title="Busiest now"
      about={
        enabledZones > 0
          ? `${plural(devicesInside, 'device')} in your ${plural(enabledZones, 'zone')}.${overlap}`
          : undefined
      }
      action={<CardLink href={href('/live')}>Open the map</CardLink>}
    >
      {busiestZones.length > 0 ? (
        <LinkList
          entries={busiestZones.map((zone) => ({
            title: zone.name,
            detail: zone.stale ? 'Not heard from lately, so this may be out of date.' : undefined,
            href: href('/live', { zone: zone.zoneId }),
            aside: <Text inherit>{crowdOf(zone)}</Text>,
          }))}
        />
      ) : (
        <Nothing>{enabledZones > 0 ? 'No device is in a zone.' : 'There is no zone to count in.'}</Nothing>
      )}
    </ReportCard>
  );
}
