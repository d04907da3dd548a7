'use client';
import { Select } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { parseAsBoolean, parseAsString, parseAsStringLiteral, useQueryStates } from 'nuqs';
import { type ReactNode, useMemo } from 'react';
import { useApiQuery } from '@/lib/client/queries';
import { HOUR_MS } from '@/lib/model/time';
import { SearchInput } from '../ui/search-input';

const HOURS = { hour: 1, day: 24, week: 168, month: 720 };
const SPANS = Object.keys(HOURS) as (keyof typeof HOURS)[];
const FILTERS = {
  q: parseAsString.withDefault(''),
  zone: parseAsString,
  open: parseAsBoolean,
  acknowledged: parseAsBoolean,
  last: parseAsStringLiteral(SPANS),
};
const STATUSES = {
  Open: { open: true, acknowledged: null },
  Ended: { open: false, acknowledged: null },
  'Not acknowledged': { open: null, acknowledged: false },
  Acknowledged: { open: null, acknowledged: true },
};
const SELECT = {
  size: 'xs',
  clearable: true,
  flex: '1 1 8rem',
  clearButtonProps: { 'aria-label': 'Clear' },
} as const;

export interface HistoryQuery {
  q: string;
  zoneId: string | null;
  open: boolean | null;
  acknowledged: boolean | null;
  from: number | null;
}

/** The filters in the address, and a way to clear them if any is set. */
export function useHistoryQuery(): [HistoryQuery, clear: (() => void) | null] {
  const [{ zone, open, acknowledged, last, ...filters }, setFilters] = useQueryStates(FILTERS);
  const [q] = useDebouncedValue(filters.q, 250);
  const from = useMemo(() => last && Date.now() - HOURS[last] * HOUR_MS, [last]);
  const isFiltered = q || zone || last || open !== null || acknowledged !== null;
  return [{ q, zoneId: zone, open, acknowledged, from }, isFiltered ? () => void setFilters(null) : null];
}

export function HistoryFilters(): ReactNode {
  const [{ q, zone, open, acknowledged, last }, setFilters] = useQueryStates(FILTERS);
  const zones = useApiQuery('GET /live/zones').data?.items;
  const zoneOptions = useMemo(() => zones?.map(({ id, name }) => ({ value: id, label: name })), [zones]);
  const statuses = Object.keys(STATUSES) as (keyof typeof STATUSES)[];
  return (
    <>
      <SearchInput
        size="xs"
        flex="3 1 8rem"
        label="Search incidents"
        value={q}
        onChange={(text) => setFilters({ q: text })}
      />
      <Select
        {...SELECT}
        aria-label="Zone"
        placeholder="Any zone"
        searchable
        limit={50}
        data={zoneOptions}
        value={zone}
        onChange={(id) => setFilters({ zone: id })}
      />
      <Select
        {...SELECT}
        aria-label="Status"
        placeholder="Any status"
        data={statuses}
        value={
          statuses.find(
            (name) => STATUSES[name].open === open && STATUSES[name].acknowledged === acknowledged,
          ) ?? null
        }
        onChange={(name) => setFilters(name ? STATUSES[name] : { open: null, acknowledged: null })}
      />
      <Select
        {...SELECT}
        aria-label="Period"
        placeholder="Any time"
        data={SPANS.map((value) => ({ value, label: `Last ${value}` }))}
        value={last}
        onChange={(value) => setFilters({ last: value as typeof last })}
      />
    </>
  );
}
