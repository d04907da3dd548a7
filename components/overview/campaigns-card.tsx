'use client';
import type { ReactNode } from 'react';
import { useAppHref } from '@/lib/client/app-context';
import { formatCount, plural } from '@/lib/client/format';
import { StateBadge } from '../campaigns/state-badge';
import { Nothing, ReportCard } from '../insights/report';
import { QueryStates } from '../ui/list-states';
import { CardLink, type Entry, LinkList } from './link-list';
import { isRunning, usePublished, useWeek, useWeekResults } from './queries';

export function CampaignsCard(): ReactNode {
  const [href, week, published] = [useAppHref(), useWeek(), usePublished()];
  const results = new Map(useWeekResults().data?.items.map((item) => [item.campaignId, item]));
  const firings = (id: string): number => results.get(id)?.sent ?? -1;
  const entries = (published.data ?? [])
    .filter(isRunning)
    .sort((a, b) => firings(b.id) - firings(a.id))
    .map(({ id, name, kind, state, zoneCount }): Entry => {
      const result = results.get(id);
      const parts = [
        zoneCount > 0 && plural(zoneCount, 'zone'),
        result && `${formatCount(result.sent)} fired`,
        result && kind === 'notification' && `${formatCount(result.opened)} opened`,
      ];
      return {
        title: name,
        detail: parts.filter(Boolean).join(' · '),
        // A page campaign has no report.
        href:
          kind === 'page'
            ? href('/campaigns', { campaign: id })
            : href('/insights', { tab: 'campaigns', campaign: id, ...week }),
        aside: <StateBadge state={state} />,
      };
    });
  return (
    <ReportCard
      title="Running campaigns"
      about="With their last 7 days."
      action={<CardLink href={href('/insights', { tab: 'campaigns', ...week })}>Compare all</CardLink>}
    >
      <QueryStates query={published}>
        {() =>
          entries.length > 0 ? (
            <LinkList entries={entries} />
          ) : (
            <Nothing>No campaign is live or scheduled.</Nothing>
          )
        }
      </QueryStates>
    </ReportCard>
  );
}
