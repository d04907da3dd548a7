import { Badge } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Campaign, CampaignSummary } from '@/lib/model/campaign';

const STATES = {
  draft: ['Draft', 'gray'],
  active: ['Published', 'green'],
  live: ['Live', 'green'],
  scheduled: ['Scheduled', 'blue'],
  ended: ['Ended', 'gray'],
  blocked: ['Cannot fire', 'red'],
  paused: ['Paused', 'yellow'],
  archived: ['Archived', 'gray'],
} as const;

export function StateBadge({ state }: { state: CampaignSummary['state'] | Campaign['status'] }): ReactNode {
  const [label, color] = STATES[state];
  return (
    <Badge color={color} miw="max-content">
      {label}
    </Badge>
  );
}
