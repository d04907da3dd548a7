'use client';
import { type ReactNode, memo } from 'react';
import { Area, AreaChart, ReferenceLine, Tooltip, XAxis, YAxis } from 'recharts';
import { formatCount, formatMinute } from '@/lib/client/format';

const LINE = {
  dataKey: 'count',
  type: 'linear',
  stroke: 'var(--mantine-color-data-text)',
  strokeWidth: 1.5,
  fill: 'var(--mantine-color-data-text)',
  fillOpacity: 0.12,
  isAnimationActive: false,
} as const;

const TICK = { fontSize: 11, fill: 'var(--mantine-color-dimmed)' };

export const Sparkline = memo(function Sparkline({ counts }: { counts: number[] }): ReactNode {
  return (
    <AreaChart
      width={56}
      height={22}
      data={counts.map((count) => ({ count }))}
      margin={{ top: 2, bottom: 1 }}
      accessibilityLayer={false}
    >
      <Area {...LINE} activeDot={false} />
    </AreaChart>
  );
});

interface Props {
  counts: number[];
  /** What they count. */
  name: string;
  from: number;
  to: number;
  capacity: number | null;
  timeZone: string;
  /** A moment to mark. */
  at?: number;
}

export const TrendChart = memo(function TrendChart({
  counts,
  name,
  from,
  to,
  capacity,
  timeZone,
  at,
}: Props): ReactNode {
  const data = counts.map((count, step) => ({
    count,
    time: from + ((to - from) * step) / (counts.length - 1),
  }));
  const clock = (time: unknown): string => formatMinute(Number(time), timeZone);
  return (
    <AreaChart
      responsive
      width="100%"
      height={110}
      data={data}
      margin={{ top: 8, right: 2 }}
      title={`${name} over time`}
    >
      <XAxis
        dataKey="time"
        type="number"
        domain={[from, to]}
        ticks={[from, (from + to) / 2, to]}
        interval="preserveStartEnd"
        tickFormatter={clock}
        tick={TICK}
        tickLine={false}
        stroke="var(--border)"
        height={20}
      />
      <YAxis
        width="auto"
        allowDecimals={false}
        tickCount={3}
        tickFormatter={formatCount}
        tick={TICK}
        tickLine={false}
        axisLine={false}
      />
      <Tooltip
        isAnimationActive={false}
        labelFormatter={clock}
        contentStyle={{
          background: 'var(--mantine-color-body)',
          border: 'var(--hairline)',
          borderRadius: 6,
          fontSize: 12,
          padding: '4px 8px',
        }}
      />
      <Area {...LINE} name={name} />
      {capacity && (
        <ReferenceLine
          y={capacity}
          ifOverflow="extendDomain"
          stroke="var(--mantine-color-red-text)"
          strokeDasharray="4 3"
        />
      )}
      {at && <ReferenceLine x={at} stroke="var(--mantine-color-text)" />}
    </AreaChart>
  );
});
