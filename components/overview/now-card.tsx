'use client';
import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useAppHref } from '@/lib/client/app-context';
import { plural } from '@/lib/client/format';
import { Nothing, ReportCard } from '../insights/report';
import { CardLink, LinkList } from './link-list';
import type { CardProps } from './queries';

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
          entries={busiestZones.map(({ zoneId, name, count }) => ({
            title: name,
            href: href('/live', { zone: zoneId }),
            aside: <Text inherit>{plural(count, 'device')}</Text>,
          }))}
        />
      ) : (
        <Nothing>{enabledZones > 0 ? 'No device is in a zone.' : 'There is no zone to count in.'}</Nothing>
      )}
    </ReportCard>
  );
}
