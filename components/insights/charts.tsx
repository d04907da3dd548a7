'use client';
import { Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { Area, Bar, BarChart, CartesianGrid, ComposedChart, Line, Tooltip, XAxis, YAxis } from 'recharts';
import { formatCount } from '@/lib/client/format';
import { LOCALE, numberFormat } from '@/lib/client/locale';
import type { ReportPeriod } from '@/lib/model/insights';
import { timeFormat } from '@/lib/model/locale';
import classes from './insights.module.css';
import { periodName } from './wording';

const COLORS = ['data', 'teal', 'orange'].map((name) => `var(--mantine-color-${name}-5)`);
const EARLIER = 'var(--mantine-color-gray-5)';
const AXIS = { tick: { fontSize: 11, fill: 'var(--mantine-color-dimmed)' }, tickLine: false };
const compact = numberFormat({ notation: 'compact', maximumSignificantDigits: 3 });

const FRAME = (
  <>
    <CartesianGrid vertical={false} stroke="var(--border)" />
    <YAxis
      {...AXIS}
      width="auto"
      axisLine={false}
      allowDecimals={false}
      niceTicks="snap125"
      tickCount={6}
      tickFormatter={(value) => compact.format(value)}
    />
  </>
);

interface Key {
  name: string;
  color: string;
  isDashed?: boolean;
}

function Swatch({ name, color, isDashed }: Key): ReactNode {
  return (
    <span>
      <span className={classes.swatch} style={{ color, borderTopStyle: isDashed ? 'dashed' : 'solid' }} />
      {name}
    </span>
  );
}

function Tip({ title, rows }: { title: string; rows: [ReactNode, number][] }): ReactNode {
  return (
    <div className={classes.tip}>
      <Text inherit fw={600} mb={2}>
        {title}
      </Text>
      {rows.map(([label, value], index) => (
        <Group key={index} justify="space-between">
          {label}
          <span>{formatCount(value)}</span>
        </Group>
      ))}
    </div>
  );
}

interface OverTime<Name extends string> {
  period: ReportPeriod;
  series: (Record<Name, number> & { start: string })[];
}

interface TimeProps<Name extends string> {
  report: OverTime<NoInfer<Name>> & { previous: OverTime<NoInfer<Name>> };
  /** The lines and their names. The first is filled, and is drawn for the earlier period too. */
  lines: Record<Name, string>;
}

export function TimeChart<Name extends string>({ report, lines }: TimeProps<Name>): ReactNode {
  const { timeZone, interval } = report.period;
  const clock = interval === 'hour' ? ({ hour: '2-digit', minute: '2-digit' } as const) : null;
  const date = { day: 'numeric', month: 'short' } as const;
  const brief = timeFormat(LOCALE, { timeZone, ...(clock ?? date) });
  const full = timeFormat(LOCALE, { timeZone, weekday: 'short', ...date, ...clock });
  const [main, ...others] = (Object.keys(lines) as Name[]).map((key, index) => ({
    key,
    name: lines[key],
    color: COLORS[index] as string,
  }));
  if (!main) return null;
  const earlier = {
    name: `${main.name}, ${periodName(report.previous.period)}`,
    color: EARLIER,
    isDashed: true,
  };
  const data = report.series.map((point, step) => ({
    // Hours that have yet to come are not hours with no one.
    ...(Date.parse(point.start) <= Date.now() ? point : { start: point.start }),
    earlier: report.previous.series[step]?.[main.key],
  }));

  function tipAt(start: unknown): ReactNode {
    const step = report.series.findIndex((point) => point.start === start);
    const [point, before] = [report.series[step], report.previous.series[step]];
    if (!point || !main) return null;
    const rows = [main, ...others].map(({ key, ...line }): [ReactNode, number] => [
      <Swatch key={key} {...line} />,
      point[key],
    ]);
    if (before)
      rows.push([
        <Swatch key="" {...earlier} name={full.format(new Date(before.start))} />,
        before[main.key],
      ]);
    return <Tip title={full.format(new Date(point.start))} rows={rows} />;
  }

  const plain = { type: 'linear', dot: false, isAnimationActive: false, strokeLinejoin: 'round' } as const;
  return (
    <>
      <ComposedChart
        responsive
        width="100%"
        height={240}
        data={data}
        margin={{ top: 8, right: 4 }}
        aria-label={`${main.name} over time`}
      >
        {FRAME}
        <XAxis
          {...AXIS}
          dataKey="start"
          stroke="var(--border)"
          minTickGap={48}
          interval="preserveStartEnd"
          tickFormatter={(start) => brief.format(new Date(start))}
        />
        <Tooltip
          isAnimationActive={false}
          cursor={{ stroke: 'var(--mantine-color-default-border)' }}
          content={({ label }) => tipAt(label)}
        />
        <Line {...plain} dataKey="earlier" stroke={EARLIER} strokeDasharray="3 3" activeDot={false} />
        <Area
          {...plain}
          dataKey={String(main.key)}
          stroke={main.color}
          strokeWidth={2}
          fill={main.color}
          fillOpacity={0.08}
        />
        {others.map(({ key, color }) => (
          <Line {...plain} key={key} dataKey={String(key)} stroke={color} strokeWidth={1.5} />
        ))}
      </ComposedChart>
      <Group gap="4px 20px" fz="xs" c="dimmed">
        {[main, ...others, earlier].map(({ name, color }, index) => (
          <Swatch key={name} name={name} color={color} isDashed={index > others.length} />
        ))}
      </Group>
    </>
  );
}

interface ColumnProps {
  /** What is counted. */
  name: string;
  columns: { label: string; count: number }[];
  height?: number;
}

export function ColumnChart({ name, columns, height = 200 }: ColumnProps): ReactNode {
  // A few labels can all be shown, by wrapping.
  const isFew = columns.length <= 8;
  return (
    <BarChart
      responsive
      width="100%"
      height={height}
      data={columns}
      margin={{ top: 8 }}
      barCategoryGap="14%"
      aria-label={name}
    >
      {FRAME}
      <XAxis
        {...AXIS}
        dataKey="label"
        stroke="var(--border)"
        interval={isFew ? 0 : 'equidistantPreserveStart'}
        height={34}
        tick={{ ...AXIS.tick, width: isFew ? 50 : undefined }}
      />
      <Tooltip
        isAnimationActive={false}
        cursor={{ fill: 'var(--surface-hover)' }}
        content={({ label, payload }) => (
          <Tip title={String(label)} rows={[[<span key="">{name}</span>, Number(payload[0]?.value ?? 0)]]} />
        )}
      />
      <Bar dataKey="count" fill={COLORS[0]} radius={[3, 3, 0, 0]} isAnimationActive={false} />
    </BarChart>
  );
}
