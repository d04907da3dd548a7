import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { formatCount } from '@/lib/client/format';
import classes from './insights.module.css';
import { NONE, formatShare, signed } from './wording';

/** Nothing when there is no earlier figure to compare with. A share changes by points, as it does under Lift. */
export function Change(props: {
  value: number | null;
  previous?: number | null;
  isShare?: boolean;
}): ReactNode {
  const { value, previous, isShare } = props;
  if (value === null || !Number.isFinite(value) || !previous) return null;
  const change = Math.round(1_000 * (isShare ? value - previous : value / previous - 1)) / 1_000;
  return (
    <Text span size="xs" fw={500} c={change > 0 ? 'green' : 'dimmed'}>
      {change === 0 ? '0' : signed(change)}
      {isShare ? ' pts' : '%'}
    </Text>
  );
}

interface Props {
  label: string;
  value: number | null;
  previous?: number | null;
  /** What it counts, where the label leaves that open. */
  note?: string;
  format?: (value: number) => string;
}

export function Figure({ label, value, previous, note, format = formatCount }: Props): ReactNode {
  return (
    <div>
      <Text component="dt" size="sm" c="dimmed">
        {label}
      </Text>
      <dd>
        <Text span fz={24} fw={600} lts="-0.02em" mr={4}>
          {value === null ? NONE : format(value)}
        </Text>{' '}
        <Change value={value} previous={previous} isShare={format === formatShare} />
        {note && (
          <Text size="xs" c="dimmed">
            {note}
          </Text>
        )}
        {Boolean(previous) && (
          <Text size="xs" c="dimmed">
            {format(previous ?? 0)} previously
          </Text>
        )}
      </dd>
    </div>
  );
}

export function Figures({ children }: { children: ReactNode }): ReactNode {
  return <dl className={classes.figures}>{children}</dl>;
}
