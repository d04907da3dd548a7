'use client';
import { Button, Group, List, Paper, Progress as ProgressBar, Stack, Text } from '@mantine/core';
import { type ReactNode, useMemo, useState } from 'react';
import { Temporal } from 'temporal-polyfill';
import { useApp } from '@/lib/client/app-context';
import { type Days, PeriodPicker, daysAgo } from '../insights/period-picker';
import { ErrorState } from '../ui/list-states';
import { type Begin, useBacktest } from './use-backtest';

/** The last seven days until others are picked, as the API's `from` and `to`. */
export function useSpan(): [span: { from: number; to: number }, picker: ReactNode] {
  const { timeZone } = useApp();
  const [days, setDays] = useState<Days>(() => daysAgo(timeZone, 6));
  const span = useMemo(() => {
    const startOf = (date: string, later: number): number =>
      Temporal.PlainDate.from(date).add({ days: later }).toZonedDateTime(timeZone).epochMilliseconds;
    return { from: startOf(days.from, 0), to: startOf(days.to, 1) };
  }, [days, timeZone]);
  return [span, <PeriodPicker key="period" value={days} timeZone={timeZone} onChange={setDays} />];
}

interface Props<Result> {
  begin: Begin;
  controls: ReactNode;
  /** What it cannot know. */
  limits: string[];
  children: (result: Result) => ReactNode;
}

export function BacktestFrame<Result>({ begin, controls, limits, children }: Props<Result>): ReactNode {
  const { progress, run, cancel } = useBacktest<Result>(begin);
  return (
    <Stack>
      <Group gap="xs">{controls}</Group>
      {progress.state === 'done' && <div role="status">{children(progress.result)}</div>}
      {progress.state === 'failed' && (
        <ErrorState title="The backtest did not finish" error={progress.error} onRetry={run} />
      )}
      {(progress.state === 'running' || progress.state === 'cancelled') && (
        <Stack align="center" gap="sm" py={48}>
          <Text size="sm" c="dimmed">
            {progress.state === 'running'
              ? `Replaying history… ${Math.floor(progress.done * 100)}%`
              : 'Cancelled.'}
          </Text>
          {progress.state === 'running' && (
            <ProgressBar aria-label="Progress" w="60%" size="sm" value={progress.done * 100} />
          )}
          <Button variant="default" size="xs" onClick={progress.state === 'running' ? cancel : run}>
            {progress.state === 'running' ? 'Cancel' : 'Run again'}
          </Button>
        </Stack>
      )}
      <Paper p="sm" bg="var(--surface-sunken)">
        <Text size="xs" fw={600} mb={4}>
          A backtest replays past positions, and sends and changes nothing. What it cannot know:
        </Text>
        <List size="xs" c="dimmed" spacing={2}>
          {limits.map((limit) => (
            <List.Item key={limit}>{limit}</List.Item>
          ))}
        </List>
      </Paper>
    </Stack>
  );
}
