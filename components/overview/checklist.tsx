'use client';
import { CloseButton } from '@mantine/core';
import { useLocalStorage } from '@mantine/hooks';
import { IconCircleCheckFilled, IconCircleDashed } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { useApp, useAppHref, useCan } from '@/lib/client/app-context';
import { ReportCard } from '../insights/report';
import { LinkList } from './link-list';
import type { CardProps } from './queries';

const DONE = (
  <IconCircleCheckFilled size={20} color="var(--mantine-color-green-text)" role="img" aria-label="Done" />
);
const TO_DO = <IconCircleDashed size={20} color="var(--mantine-color-dimmed)" />;

/** The way from an empty app to a message on a phone. Once walked, it stays away, whatever is paused or removed. */
export function Checklist({ overview }: CardProps): ReactNode {
  const [href, mayPublish] = [useAppHref(), useCan('campaigns:write')];
  const [isHidden, setHidden] = useLocalStorage({
    key: `hereabouts-checklist-hidden-${useApp().id}`,
    defaultValue: false,
    getInitialValueInEffect: false,
  });
  if (!mayPublish || isHidden || (overview.hasPublished && overview.hasReported)) return null;
  const steps = [
    {
      title: 'Add a zone',
      detail: 'Draw a place on the map, or import a list of stores.',
      href: href('/zones'),
      isDone: overview.enabledZones > 0,
    },
    {
      title: 'Publish a campaign',
      detail: 'Choose what people are told, where and when.',
      href: href('/campaigns'),
      isDone: overview.hasPublished,
    },
    {
      title: 'Connect a phone',
      detail: 'Pair your own, and walk into the zone.',
      href: href('/devices/connect'),
      isDone: overview.hasReported,
    },
  ];
  const doneCount = steps.filter(({ isDone }) => isDone).length;
  return (
    <ReportCard
      wide
      title="Getting started"
      about={`${doneCount} of ${steps.length} done`}
      action={<CloseButton aria-label="Hide the checklist" mr={-6} onClick={() => setHidden(true)} />}
    >
      <LinkList entries={steps.map((step) => ({ ...step, icon: step.isDone ? DONE : TO_DO }))} />
    </ReportCard>
  );
}
