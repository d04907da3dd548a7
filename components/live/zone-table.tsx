'use client';
import { UnstyledButton } from '@mantine/core';
import { IconArrowDown, IconArrowUp } from '@tabler/icons-react';
import { useVirtualizer } from '@tanstack/react-virtual';
import { parseAsString, useQueryState } from 'nuqs';
import { type ReactNode, useMemo, useRef } from 'react';
import type { Tallies } from '@/lib/client/live-counts';
import type { CountHistory, LiveZone } from '@/lib/model/live';
import { onDemand } from '../ui/on-demand';
import type { Column } from './columns';
import { sortedBy } from './crowding';
import classes from './live.module.css';
import { useCalm } from './use-calm';
import { countsIn, useTrends } from './use-trends';

const Sparkline = onDemand(() => import('./trend-chart').then((module) => module.Sparkline));

const ROW_PIXELS = 36;
const NO_TALLY = ['', 0, 0, 0, 0, 0, 0] as const;
const names = new Intl.Collator(undefined, { numeric: true });

interface Props {
  label: string;
  zones: readonly LiveZone[];
  tallies: Tallies;
  columns: Column[];
  withTrend?: boolean;
  replayed?: CountHistory;
  selectedId: string | null;
  onSelect: (id: string) => void;
}

/** Sortable by any column, and of any length: only the rows in view exist. */
export function ZoneTable(props: Props): ReactNode {
  const { label, zones, tallies, columns, withTrend = false, replayed, selectedId, onSelect } = props;
  const [asked, setSort] = useQueryState('sort', parseAsString.withDefault(''));
  const isKnown = ['name', ...columns.map(({ key }) => key)].includes(asked.replace('-', ''));
  const sort = isKnown ? asked : `-${columns[0]?.key}`;
  const [sortKey, isFalling] = [sort.replace('-', ''), sort.startsWith('-')];
  const calm = useCalm(tallies, zones.length > 1_000 ? 5_000 : 2_000);
  const byName = useMemo(() => zones.toSorted((a, b) => names.compare(a.name, b.name)), [zones]);
  const sorted = useMemo(() => {
    const column = columns.find(({ key }) => key === sortKey);
    if (!column) return isFalling ? byName.toReversed() : byName;
    return sortedBy(
      byName,
      (zone) => (isFalling ? -1 : 1) * column.value(calm.get(zone.id) ?? NO_TALLY, zone),
    );
  }, [byName, calm, columns, sortKey, isFalling]);

  const scroller = useRef<HTMLDivElement>(null);
  const list = useVirtualizer({
    count: sorted.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_PIXELS,
    overscan: 2,
  });
  const rows = list
    .getVirtualItems()
    .map(({ index, start }) => ({ index, start, zone: sorted[index] as LiveZone }));
  const shownIds = useCalm(
    rows
      .slice(0, 100)
      .map(({ zone }) => zone.id)
      .join(),
    500,
  );
  const trends = useTrends(withTrend && shownIds ? shownIds.split(',') : [], 20, replayed);

  const Arrow = isFalling ? IconArrowDown : IconArrowUp;
  const heading = ({
    key,
    title,
    help,
    isMinor,
  }: Pick<Column, 'key' | 'title' | 'help' | 'isMinor'>): ReactNode => (
    <div
      key={key}
      role="columnheader"
      data-minor={isMinor}
      aria-sort={key === sortKey ? (isFalling ? 'descending' : 'ascending') : undefined}
    >
      <UnstyledButton
        title={help}
        onClick={() => setSort((key === sortKey ? isFalling : key === 'name') ? key : `-${key}`)}
      >
        {title}
        {key === sortKey && <Arrow size={12} />}
      </UnstyledButton>
    </div>
  );
  return (
    <div
      ref={scroller}
      role="table"
      aria-label={label}
      aria-rowcount={sorted.length + 1}
      className={classes.table}
      data-wide={!withTrend || undefined}
    >
      <div role="row" className={`${classes.row} ${classes.head}`}>
        {heading({ key: 'name', title: 'Name', help: 'Sort by name' })}
        {columns.map(heading)}
        {withTrend && (
          <div role="columnheader" className={classes.trend} data-minor>
            {replayed ? 'Trend' : 'Last hour'}
          </div>
        )}
      </div>
      <div role="rowgroup" style={{ height: list.getTotalSize(), position: 'relative' }}>
        {rows.map(({ zone, index, start }) => {
          const counts = countsIn(trends, zone.id);
          return (
            <div
              key={zone.id}
              role="row"
              aria-rowindex={index + 2}
              className={classes.row}
              data-selected={zone.id === selectedId || undefined}
              style={{ top: start }}
              onClick={() => onSelect(zone.id)}
            >
              <div role="rowheader">
                <UnstyledButton className={classes.name} title={zone.name}>
                  {zone.name}
                </UnstyledButton>
              </div>
              {columns.map(({ key, show, isMinor }) => (
                <div key={key} role="cell" data-minor={isMinor}>
                  {show(tallies.get(zone.id) ?? NO_TALLY, zone)}
                </div>
              ))}
              {withTrend && (
                <div role="cell" className={classes.trend} data-minor>
                  <div aria-hidden>{counts && <Sparkline counts={counts} />}</div>
                </div>
              )}
            </div>
          );
        })}
      </div>
    </div>
  );
}
