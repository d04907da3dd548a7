'use client';
import { Box, Button, Group, Select } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { IconBell } from '@tabler/icons-react';
import { parseAsBoolean, parseAsString, parseAsStringLiteral, useQueryStates } from 'nuqs';
import { type ReactNode, useMemo, useState } from 'react';
import { useCan } from '@/lib/client/app-context';
import { useApiQuery, useInfiniteList } from '@/lib/client/queries';
import type { Alert } from '@/lib/model/alert';
import { HOUR_MS } from '@/lib/model/time';
import { Empty, LoadMore, NoMatches, QueryStates } from '../ui/list-states';
import { SearchInput } from '../ui/search-input';
import { AcknowledgeDialog } from './acknowledge-dialog';
import { AlertRow } from './alert-row';

const HOURS = { hour: 1, day: 24, week: 168, month: 720 };
const SPANS = Object.keys(HOURS) as (keyof typeof HOURS)[];
const FILTERS = {
  q: parseAsString.withDefault(''),
  zone: parseAsString,
  acknowledged: parseAsBoolean,
  last: parseAsStringLiteral(SPANS),
};
const SELECT = {
  size: 'xs',
  clearable: true,
  flex: '1 1 8rem',
  clearButtonProps: { 'aria-label': 'Clear' },
} as const;

export function AlertHistory({ onEditRules }: { onEditRules: () => void }): ReactNode {
  const mayAcknowledge = useCan('alerts:write');
  const [filters, setFilters] = useQueryStates(FILTERS);
  const { zone, acknowledged, last } = filters;
  const [q] = useDebouncedValue(filters.q, 250);
  const from = useMemo(() => last && Date.now() - HOURS[last] * HOUR_MS, [last]);
  const alerts = useInfiniteList('GET /alerts', {
    query: { q, zoneId: zone, acknowledged, from, limit: 50 },
  });
  const zones = useApiQuery('GET /live/zones').data?.items;
  const zoneOptions = useMemo(() => zones?.map(({ id, name }) => ({ value: id, label: name })), [zones]);
  const [acknowledging, setAcknowledging] = useState<Alert[] | null>(null);
  const open = alerts.data?.filter(({ acknowledgedAt }) => !acknowledgedAt) ?? [];

  const empty =
    q || zone || last || acknowledged !== null ? (
      <NoMatches onClear={() => setFilters(null)} />
    ) : (
      <Empty
        icon={<IconBell />}
        title="No alerts yet"
        description="Rules watch every zone, even with no browser open, and what they raise is listed here."
      >
        <Button size="xs" onClick={onEditRules}>
          {mayAcknowledge ? 'Write a rule' : 'See the rules'}
        </Button>
      </Empty>
    );
  return (
    <>
      <Group gap="xs" mb="sm">
        <SearchInput
          size="xs"
          flex="3 1 8rem"
          label="Search alerts"
          value={filters.q}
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
          data={[
            { value: 'false', label: 'Open' },
            { value: 'true', label: 'Acknowledged' },
          ]}
          value={acknowledged === null ? null : String(acknowledged)}
          onChange={(value) => setFilters({ acknowledged: value === null ? null : value === 'true' })}
        />
        <Select
          {...SELECT}
          aria-label="Period"
          placeholder="Any time"
          data={SPANS.map((value) => ({ value, label: `Last ${value}` }))}
          value={last}
          onChange={(value) => setFilters({ last: value as typeof last })}
        />
        {mayAcknowledge && open.length > 1 && (
          <Button variant="default" size="xs" onClick={() => setAcknowledging(open)}>
            Acknowledge these {open.length}
          </Button>
        )}
      </Group>
      <QueryStates query={alerts} empty={empty}>
        {(items) => (
          <Box component="ul" aria-label="Alerts" m={0} p={0}>
            {items.map((alert) => (
              <AlertRow
                key={alert.id}
                alert={alert}
                onAcknowledge={mayAcknowledge ? () => setAcknowledging([alert]) : undefined}
              />
            ))}
          </Box>
        )}
      </QueryStates>
      <LoadMore list={alerts} />
      {acknowledging && <AcknowledgeDialog alerts={acknowledging} onClose={() => setAcknowledging(null)} />}
    </>
  );
}
