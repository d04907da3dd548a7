'use client';
import type { ReactNode } from 'react';
import { formatAgo } from '@/lib/client/format';
import type { LiveCounts } from '@/lib/client/live-counts';
import { useNow } from './use-now';
import classes from './zone-detail.module.css';

interface Props {
  at: number | null;
  counts: Pick<LiveCounts, 'status' | 'skewMs'>;
}

/** "heard 2 minutes ago". A page that has lost the server cannot say. */
export function Heard({ at, counts }: Props): ReactNode {
  const now = useNow(counts);
  if (counts.status !== 'live') return null;
  return <span>{at === null ? 'nothing heard yet' : `heard ${formatAgo(Math.min(at, now), now)}`}</span>;
}

export function StaleTag({ children = 'Stale' }: { children?: string }): ReactNode {
  return <span className={classes.staleTag}>{children}</span>;
}
