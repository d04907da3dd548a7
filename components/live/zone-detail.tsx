import type { ReactNode } from 'react';
import type { LiveCounts } from '@/lib/client/live-counts';
import { Heard, StaleTag } from './heard';
import { type Reading, basisOf } from './reading';
import classes from './zone-detail.module.css';

interface Props {
  reading: Reading | null;
  floor?: string;
  /** Left out in a replay, which does not know when a zone was heard. */
  counts?: LiveCounts;
}

/** The line under a zone's name: its floor, when it was heard, and where its number comes from. */
export function ZoneDetail({ reading, floor, counts }: Props): ReactNode {
  const basis = reading && basisOf(reading);
  return (
    <div className={classes.detail} data-detail>
      {reading?.isStale && <StaleTag />}
      {floor && <span>{floor}</span>}
      {reading && counts && <Heard at={reading.heardAt} counts={counts} />}
      {basis && <span>{basis}</span>}
    </div>
  );
}
