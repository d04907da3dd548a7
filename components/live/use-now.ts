import { useInterval } from '@mantine/hooks';
import { useState } from 'react';
import type { LiveCounts } from '@/lib/client/live-counts';

/** The time by the server's clock, since a wall screen's own may be wrong. */
export function useNow({ skewMs }: Pick<LiveCounts, 'skewMs'>, everyMs = 5_000): number {
  const [now, setNow] = useState(Date.now);
  useInterval(() => setNow(Date.now()), everyMs, { autoInvoke: true });
  return now + skewMs;
}
