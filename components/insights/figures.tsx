import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { formatCount } from '@/lib/client/format';
import classes from './insights.module.css';
import { NONE, signed } from './wording';

/** Nothing when there is no earlier figure to compare with. */
export function Change({ value, previous }: { value: number | null; previous?: number | null }): ReactNode {
  if (value === null || !previous) return null;
  return (
    <Text span size="xs" fw={500} c={value > previous ? 'green' : 'dimmed'}>
      {value === previous ? '0' : signed(value / previous - 1)}%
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
        <Change value={value} previous={previous} />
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
