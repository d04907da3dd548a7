'use client';
import { Badge, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { formatClock, formatCount, formatDuration, formatTime, plural } from '@/lib/client/format';
import type { LiveCounts } from '@/lib/client/live-counts';
import { HOUR_MS } from '@/lib/model/time';
import classes from './status-badge.module.css';
import type { Trust } from './trust';
import { useNow } from './use-now';

const LOOKS = {
  connecting: { color: 'gray', label: 'Connecting' },
  lost: { color: 'red', label: 'Connection lost' },
  waiting: { color: 'gray', label: 'No devices yet' },
  silent: { color: 'red', label: 'No devices heard' },
  partly: { color: 'orange', label: 'Partly stale' },
  fresh: { color: 'green', label: 'Up to date' },
  replay: { color: 'data', label: 'Replay' },
};

const MOST_NAMED = 3;

export function StatusBadge({ state }: { state: keyof typeof LOOKS }): ReactNode {
  const { color, label } = LOOKS[state];
  return (
    <Badge color={color} role="status" flex="none">
      {label}
    </Badge>
  );
}

interface Props {
  trust: Trust;
  counts: LiveCounts;
  timeZone: string;
}

function Silence({ since, counts, timeZone }: Omit<Props, 'trust'> & { since: number | null }): ReactNode {
  const now = useNow(counts);
  if (since === null) return 'The server is hearing no devices here.';
  const time = (now - since > 12 * HOUR_MS ? formatTime : formatClock)(since, timeZone);
  return (
    <>
      The server has heard no device since {time}
      {/* A screen reader would repeat the whole notice at each tick. */}
      <span aria-hidden> ({formatDuration((now - since) / 1_000, 1)} ago)</span>.
    </>
  );
}

/** Says which has failed: this page's connection, or the server's feed. */
export function StaleNotice({ trust, counts, timeZone }: Props): ReactNode {
  if (trust.state === 'lost') {
    return (
      <Text className={classes.notice} role="alert">
        {counts.lostAt
          ? `This page lost the server at ${formatClock(counts.lostAt, timeZone)}. These numbers are stale.`
          : 'This page cannot reach the server’s live counts.'}{' '}
        Reconnecting…
      </Text>
    );
  }
  if (trust.state === 'silent') {
    return (
      <Text className={classes.notice} role="alert">
        <Silence since={trust.heardAt} counts={counts} timeZone={timeZone} /> Counts from devices are stale,
        and 0 may not mean empty.
      </Text>
    );
  }
  if (trust.state !== 'partly') return null;
  const { length } = trust.zones;
  const names = trust.zones.slice(0, MOST_NAMED).map(({ name }) => name);
  return (
    <Text className={classes.notice} data-partly role="status">
      {plural(length, 'zone has', 'zones have')} gone silent: {names.join(', ')}
      {length > MOST_NAMED && ` and ${formatCount(length - MOST_NAMED)} more`}.{' '}
      {length === 1 ? 'Its count is' : 'Their counts are'} stale.
    </Text>
  );
}
