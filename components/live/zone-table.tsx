'use client';
import { UnstyledButton } from '@mantine/core';
import { IconArrowDown, IconArrowUp } from '@tabler/icons-react';
import { useVirtualizer } from '@tanstack/react-virtual';
import { parseAsString, useQueryState } from 'nuqs';
import { type ReactNode, useMemo, useRef } from 'react';
import type { LiveCounts } from '@/lib/client/live-counts';
import type { CountHistory, LiveZone } from '@/lib/model/live';
import type { ZoneIncidents } from '../incidents/by-zone';
import { IncidentMark } from '../incidents/incident-mark';
import { onDemand } from '../ui/on-demand';
import { type Column, NONE, numbersOf } from './columns';
import { sortedBy } from './crowding';
import type { FloorNames } from './floor-names';
import type { Figures } from './reading';
import { MANY_ZONES, useCalm } from './use-calm';
import { peopleTrend, useTrends } from './use-trends';
import { ZoneDetail } from './zone-detail';
import classes from './zone-table.module.css';

const Sparkline = onDemand(() => import('./trend-chart').then((module) => module.Sparkline));

const ROW_PIXELS = 48;
const names = new Intl.Collator(undefined, { numeric: true });

interface Props {
  label: string;
  zones: readonly LiveZone[];
  counts: LiveCounts;
  figures: Figures;
  floors: FloorNames;
  incidents: ZoneIncidents;
  columns: Column[];
  withTrend?: boolean;
  replayed?: CountHistory;
  selectedId: string | null;
  onSelect: (id: string) => void;
}

/** Sortable by any column, and of any length: only the rows in view exist. */
export function ZoneTable(props: Props): ReactNode {
  const { label, zones, columns, withTrend = false, replayed, selectedId, onSelect } = props;
  const { counts, figures, floors, incidents } = props;
  const [asked, setSort] = useQueryState('sort', parseAsString.withDefault(''));
  const isKnown = ['name', ...columns.map(({ key }) => key)].includes(asked.replace('-', ''));
  const sort = isKnown ? asked : `-${columns[0]?.key}`;
  const [sortKey, isFalling] = [sort.replace('-', ''), sort.startsWith('-')];
  const calm = useCalm(figures, zones.length > MANY_ZONES ? 5_000 : 2_000);
  const byName = useMemo(() => zones.toSorted((a, b) => names.compare(a.name, b.name)), [zones]);
  const sorted = useMemo(() => {
    const column = columns.find(({ key }) => key === sortKey);
    if (!column) return isFalling ? byName.toReversed() : byName;
    return sortedBy(byName, (zone) => {
      const numbers = numbersOf(calm, zone);
      return numbers ? (isFalling ? -1 : 1) * column.value(numbers) : 0;
    });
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
          const [trend, numbers] = [peopleTrend(trends, zone), numbersOf(figures, zone)];
          return (
            <div
              key={zone.id}
              role="row"
              aria-rowindex={index + 2}
              className={classes.row}
              data-selected={zone.id === selectedId || undefined}
              data-stale={numbers?.reading.isStale || undefined}
              style={{ top: start }}
              onClick={() => onSelect(zone.id)}
            >
              <div role="rowheader">
                <UnstyledButton className={classes.name} title={zone.name}>
                  <IncidentMark incident={incidents.get(zone.id)} /> {zone.name}
                </UnstyledButton>
                <ZoneDetail
                  reading={
                    numbers && (withTrend ? numbers.reading : { ...numbers.reading, source: 'devices' })
                  }
                  floor={floors.get(zone.id)?.name}
                  counts={replayed ? undefined : counts}
                />
              </div>
              {columns.map(({ key, show, isMinor }) => (
                <div key={key} role="cell" data-minor={isMinor}>
                  {numbers ? show(numbers) : NONE}
                </div>
              ))}
              {withTrend && (
                <div role="cell" className={classes.trend} data-minor>
                  <div aria-hidden>{trend && <Sparkline counts={trend} />}</div>
                </div>
              )}
            </div>
          );
        })}
      </div>
    </div>
  );
}
