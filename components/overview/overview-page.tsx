'use client';
import type { ReactNode } from 'react';
import { useApp, useSession } from '@/lib/client/app-context';
import type { Overview } from '@/lib/model/overview';
import type { Role } from '@/lib/model/permissions';
import { Report } from '../insights/report';
import { Page } from '../ui/page';
import { AttentionCard } from './attention-card';
import { CampaignsCard } from './campaigns-card';
import { Checklist } from './checklist';
import { NewKeysCard } from './new-keys';
import { NextCard } from './next-card';
import { NowCard } from './now-card';
import { useOverviewQuery } from './queries';
import { WeekCard } from './week-card';

const CARDS = {
  attention: AttentionCard,
  week: WeekCard,
  campaigns: CampaignsCard,
  now: NowCard,
  next: NextCard,
};

/** The week takes a whole row, and the rest go in pairs. */
const LAYOUTS: Record<Role, (keyof typeof CARDS)[]> = {
  admin: ['attention', 'next', 'week', 'campaigns', 'now'],
  marketer: ['attention', 'campaigns', 'week', 'next', 'now'],
  operator: ['attention', 'now', 'week', 'next', 'campaigns'],
  viewer: ['week', 'campaigns', 'now', 'attention', 'next'],
};

/** With nothing to count, cards of figures would only be in the way. */
const BLANK_LAYOUT = ['attention', 'next'] as const;
const isBlank = ({ enabledZones, hasReported }: Overview): boolean => enabledZones === 0 && !hasReported;

export function OverviewPage(): ReactNode {
  const [app, { user }] = [useApp(), useSession()];
  return (
    <Page title="Overview" description={app.name}>
      <Report query={useOverviewQuery()}>
        {(overview) => (
          <>
            <Checklist overview={overview} />
            <NewKeysCard />
            {(isBlank(overview) ? BLANK_LAYOUT : LAYOUTS[user.role]).map((name) => {
              const Card = CARDS[name];
              return <Card key={name} overview={overview} />;
            })}
          </>
        )}
      </Report>
    </Page>
  );
}
