import { Badge } from '@mantine/core';
import type { ReactNode } from 'react';
import { useApp } from '@/lib/client/app-context';
import { formatAgo, formatTime } from '@/lib/client/format';
import { DAY_MS, MINUTE_MS } from '@/lib/model/time';

export function hasExpired(time: string | null): boolean {
  return time !== null && Date.parse(time) <= Date.now();
}

/** How long a key or a link has left. */
export function Expiry({ time }: { time: string | null }): ReactNode {
  const { timeZone } = useApp();
  if (!time) return 'Never';
  // Without the extra minute, something just made to last seven days would have "6 days" left.
  const left = formatAgo(Date.parse(time) + MINUTE_MS).replace(/^in/, 'In');
  const title = formatTime(time, timeZone);
  if (hasExpired(time))
    return (
      <Badge color="gray" title={title}>
        Expired
      </Badge>
    );
  const isSoon = hasExpired(new Date(Date.parse(time) - 2 * DAY_MS).toISOString());
  return isSoon ? (
    <Badge color="yellow" title={title}>
      {left}
    </Badge>
  ) : (
    <span title={title}>{left}</span>
  );
}
