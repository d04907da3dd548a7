'use client';
import { Select } from '@mantine/core';
import { useQueryState } from 'nuqs';
import { type ReactNode, useMemo } from 'react';
import { formatCount } from '@/lib/client/format';
import { useZones } from '@/lib/client/zones';
import { Loading } from '../ui/list-states';
import { FigureTable } from './lists';
import { Nothing, ReportCard } from './report';

/** The zone property that reports are split by. It stays as one goes from report to report. */
export function useZoneSplit(): [string | null, (name: string | null) => unknown] {
  return useQueryState('zoneSplit');
}

interface Props<Row> {
  about: string;
  /** Left out while the report on screen is not yet the one asked for. */
  rows?: Row[];
  columns: Record<string, (row: Row) => ReactNode>;
  csv: string;
}

export function ZoneSplitCard<Row extends { value: string | null; zones: number }>(
  props: Props<Row>,
): ReactNode {
  const { about, rows, columns, csv } = props;
  const [property, setProperty] = useZoneSplit();
  const zones = useZones().data;
  const names = useMemo(
    () => [...new Set(zones?.flatMap(({ properties }) => Object.keys(properties)))].sort(),
    [zones],
  );

  function body(): ReactNode {
    if (property ? !rows : !zones) return <Loading rows={2} />;
    if (property && rows) {
      const first = {
        Value: ({ value }: Row) => value ?? <i>Not set</i>,
        'Zones with activity': (row: Row) => formatCount(row.zones),
      };
      return <FigureTable rows={rows} columns={{ ...first, ...columns }} />;
    }
    return (
      <Nothing>
        {names.length > 0
          ? 'Choose a property to compare its values.'
          : 'No zone has a property yet. Columns such as state or format become properties when you import a list.'}
      </Nothing>
    );
  }

  const picker = (
    <Select
      aria-label="Zone property"
      placeholder="Choose a property"
      size="xs"
      w={180}
      searchable
      data={names}
      value={property}
      onChange={setProperty}
    />
  );
  return (
    <ReportCard
      wide
      title="By zone property"
      about={about}
      action={names.length > 0 && picker}
      csv={property ? csv : undefined}
    >
      {body()}
    </ReportCard>
  );
}
