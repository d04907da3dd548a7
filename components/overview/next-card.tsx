'use client';
import type { ReactNode } from 'react';
import { useAppHref, useCan } from '@/lib/client/app-context';
import { plural } from '@/lib/client/format';
import { useApiQuery } from '@/lib/client/queries';
import { ReportCard } from '../insights/report';
import { type Entry, LinkList } from './link-list';
import { type CardProps, usePublished } from './queries';

const MOST_STEPS = 3;

/** The first few things, of those that this person may do, that the app's state calls for. */
export function NextCard({ overview }: CardProps): ReactNode {
  const { enabledZones, draftCampaigns, hasPublished, hasReported } = overview;
  const href = useAppHref();
  const [mayPublish, mayAlert, mayDraw] = [
    useCan('campaigns:write'),
    useCan('alerts:write'),
    useCan('zones:write'),
  ];
  const mayInvite = useCan('server:manage');
  const ended = usePublished().data?.filter(({ state }) => state === 'ended').length;
  const rules = useApiQuery('GET /alert-rules', undefined, { enabled: mayAlert }).data?.rules;
  const people = useApiQuery('GET /people', { appId: null }, { enabled: mayInvite }).data?.items;
  const weekly = useApiQuery('GET /weekly-report').data;
  const step = (isDue: unknown, title: string, detail: string, to: string): Entry[] =>
    isDue ? [{ title, detail, href: to }] : [];
  const hasZones = enabledZones > 0;
  const steps = [
    // For those who may publish, the checklist says this.
    step(mayDraw && !mayPublish && !hasZones, 'Add a zone', 'Each zone gets a live count.', href('/zones')),
    step(
      mayPublish && draftCampaigns,
      `Finish ${plural(draftCampaigns, 'draft')}`,
      'A draft reaches no one until it is published.',
      href('/campaigns', { status: 'draft' }),
    ),
    step(
      mayPublish && ended,
      `Review ${plural(ended ?? 0, 'ended campaign')}`,
      'Give new dates, or archive what is over.',
      href('/campaigns', { status: 'active' }),
    ),
    step(
      hasZones && rules?.length === 0,
      'Set up an alert',
      'Be told when a zone gets crowded.',
      href('/alerts', { tab: 'rules' }),
    ),
    step(people?.length === 1, 'Invite your team', 'Give each person a role.', href('/settings/people')),
    step(
      hasPublished && weekly?.canSend && !weekly.isOn,
      'Get the weekly report',
      'Every campaign’s results, by e-mail on Mondays.',
      href('/insights', { tab: 'campaigns' }),
    ),
    step(hasReported, 'See when it is busy', 'Visits by day, hour and zone.', href('/insights')),
    step(true, 'Try a journey', 'See what a phone would be sent along a route.', href('/simulator')),
  ];
  return (
    <ReportCard title="What to do next">
      <LinkList entries={steps.flat().slice(0, MOST_STEPS)} />
    </ReportCard>
  );
}
