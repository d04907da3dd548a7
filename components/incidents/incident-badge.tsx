'use client';
import { Badge } from '@mantine/core';
import type { ReactNode } from 'react';
import { formatCount, plural } from '@/lib/client/format';
import { STYLES } from '../alerts/styles';
import { useOpenIncidents } from './incidents-provider';

/** How many incidents are open. It is solid while any is not acknowledged. */
export function IncidentBadge({ id }: { id?: string }): ReactNode {
  const { items, unlisted } = useOpenIncidents();
  const [first] = items;
  if (!first) return null;
  const count = items.length + unlisted;
  const words = `${plural(count, 'open incident')}${first.acknowledgedAt ? ', acknowledged' : ''}`;
  return (
    <Badge
      id={id}
      role="img"
      aria-label={words}
      title={words}
      variant={first.acknowledgedAt ? 'outline' : 'filled'}
      color={STYLES[first.style].color}
      radius="xl"
      px={7}
      ml="auto"
      flex="none"
    >
      {formatCount(count)}
    </Badge>
  );
}
