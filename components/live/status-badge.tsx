'use client';
import { Badge, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { formatClock } from '@/lib/client/format';
import type { LiveCounts } from '@/lib/client/live-counts';
import classes from './live.module.css';

const LOOKS = {
  connecting: { color: 'gray', label: 'Connecting' },
  live: { color: 'green', label: 'Up to date' },
  lost: { color: 'red', label: 'Stale' },
  replay: { color: 'accent', label: 'Replay' },
};

export function StatusBadge({ status }: { status: keyof typeof LOOKS }): ReactNode {
  const { color, label } = LOOKS[status];
  return (
    <Badge color={color} role="status" flex="none">
      {label}
    </Badge>
  );
}

export function StaleNotice({ counts, timeZone }: { counts: LiveCounts; timeZone: string }): ReactNode {
  if (counts.status !== 'lost') return null;
  return (
    <Text className={classes.stale} role="alert">
      {counts.lostAt
        ? `These numbers are stale: the last update was at ${formatClock(counts.lostAt, timeZone)}.`
        : 'The live counts cannot be reached.'}{' '}
      Reconnecting…
    </Text>
  );
}
