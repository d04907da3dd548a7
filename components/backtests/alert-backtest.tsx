'use client';
import { Alert, Box, Text } from '@mantine/core';
import { type ReactNode, useCallback } from 'react';
import { useApp } from '@/lib/client/app-context';
import { formatTime, plural } from '@/lib/client/format';
import { LOCALE } from '@/lib/client/locale';
import { isFact } from '@/lib/model/alert-facts';
import type { AlertRule } from '@/lib/model/alert-rules';
import type { AlertBacktest as Result } from '@/lib/model/backtest';
import { timeFormat } from '@/lib/model/locale';
import { DAY_MS, HOUR_MS } from '@/lib/model/time';
import { FACT_WORDS } from '../alerts/rule-sentence';
import { ColumnChart } from '../insights/charts';
import { BarList, FigureTable } from '../insights/lists';
import { BacktestFrame, useSpan } from './backtest-frame';
import type { Begin } from './use-backtest';

const LIMITS = [
  'Past device tags, and zones’ past names, tags and capacities. It uses today’s.',
  'Counters. People are estimated from devices, with today’s people per device.',
  'Who would time out. A device that fell silent leaves at its last position; live, it counts until the timeout.',
  'Alerts from before the period, so a rule that held already fires as the period begins.',
];

/** By hour for a day or two, and otherwise by day. */
function columnsOf(
  { hours }: Result,
  from: number,
  to: number,
  timeZone: string,
): { label: string; count: number }[] {
  const date = {
    timeZone,
    day: 'numeric',
    month: 'short',
    year: to - from > 300 * DAY_MS ? '2-digit' : undefined,
  } as const;
  const format = timeFormat(
    LOCALE,
    to - from > 2.5 * DAY_MS ? date : { ...date, hour: '2-digit', minute: '2-digit' },
  );
  const fired = new Map(hours.map((hour) => [Date.parse(hour.start), hour.fired]));
  const counts = new Map<string, number>();
  for (let time = from; time < Math.min(to, Date.now()); time += HOUR_MS) {
    const label = format.format(time);
    counts.set(label, (counts.get(label) ?? 0) + (fired.get(time) ?? 0));
  }
  return [...counts].map(([label, count]) => ({ label, count }));
}

export function AlertBacktest({ rules }: { rules: AlertRule[] }): ReactNode {
  const { timeZone } = useApp();
  const [span, picker] = useSpan();
  const begin = useCallback<Begin>(
    (call, signal) => call('POST /alert-rules/backtest/stream', { body: { ...span, rules }, signal }),
    [span, rules],
  );
  return (
    <BacktestFrame<Result> begin={begin} controls={picker} limits={LIMITS}>
      {(result) => (
        <>
          <Text fz="xl" fw={600}>
            {result.fired > 0
              ? `${plural(result.fired, 'alert')} would have fired, in ${plural(result.incidents, 'incident')}`
              : 'No alert would have fired'}
          </Text>
          <Text size="xs" c="dimmed" mb="sm">
            From {plural(result.events, 'stored event')}.
          </Text>
          {result.untestedFacts.length > 0 && (
            <Alert color="yellow" title="Not all of this could be tested" mb="sm">
              History does not hold{' '}
              {result.untestedFacts
                .filter(isFact)
                .map((fact) => FACT_WORDS[fact])
                .join(', or ')}
              . Here such a fact has no value, so a condition on it never holds.
            </Alert>
          )}
          {result.fired > 0 && (
            <>
              <ColumnChart
                name="Alerts"
                height={150}
                columns={columnsOf(result, span.from, span.to, timeZone)}
              />
              <Box mt={4} mb="md">
                <BarList rows={result.rules.map(({ name, fired }) => ({ label: name, count: fired }))} />
              </Box>
              <FigureTable
                rows={result.alerts}
                columns={{
                  'Latest alerts': ({ title, text }) => (
                    <>
                      {title}
                      <Text size="xs" c="dimmed">
                        {text}
                      </Text>
                    </>
                  ),
                  When: ({ timestamp }) => formatTime(timestamp, timeZone),
                }}
              />
            </>
          )}
        </>
      )}
    </BacktestFrame>
  );
}
