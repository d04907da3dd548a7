'use client';
import { Button, Group, Select, Text, TextInput, Title } from '@mantine/core';
import { IconPrinter } from '@tabler/icons-react';
import { parseAsString, useQueryStates } from 'nuqs';
import type { ReactNode } from 'react';
import { useApp } from '@/lib/client/app-context';
import { formatDate, formatMinute, plural } from '@/lib/client/format';
import { useAllPages, useApiQuery } from '@/lib/client/queries';
import type { DayReport as Report } from '@/lib/model/day-report';
import type { Venue } from '@/lib/model/venue';
import { QueryStates } from '../ui/list-states';
import classes from './day-report.module.css';
import { DayIncidents, DayZones } from './day-tables';

function Sheet({ report, name, venues }: { report: Report; name: string; venues: Venue[] }): ReactNode {
  const { from, to, timeZone, incidents, hasMoreIncidents, zones } = report;
  const date = formatDate(from, timeZone);
  const over = zones.filter(({ capacity, peakPeople }) => capacity !== null && peakPeople > capacity).length;
  return (
    <article className={classes.sheet} aria-label="Day report">
      <Title order={2} size="h1">
        {name}, {date}
      </Title>
      <Text size="sm" c="dimmed">
        {formatDate(to, timeZone) === date ? `The day up to ${formatMinute(to, timeZone)}` : 'The whole day'}{' '}
        · {hasMoreIncidents && 'More than '}
        {plural(incidents.length, 'incident')} · {plural(over, 'zone')} over capacity
      </Text>
      <Title order={3} size="h2">
        {hasMoreIncidents ? `The latest ${plural(incidents.length, 'incident')}` : 'Incidents'}
      </Title>
      <DayIncidents report={report} />
      <Title order={3} size="h2">
        Zones
      </Title>
      <DayZones report={report} venues={venues} />
    </article>
  );
}

/** One day's incidents, with each zone's peak and time over capacity. */
export function DayReport(): ReactNode {
  const app = useApp();
  const [{ day, venue }, choose] = useQueryStates({ day: parseAsString, venue: parseAsString });
  const venues = useAllPages('GET /venues').data ?? [];
  const report = useApiQuery(
    'GET /live/day',
    { query: { day, venueId: venue } },
    { staleTime: 0, gcTime: 0 },
  );
  const name = venues.find(({ id }) => id === venue)?.name ?? app.name;
  return (
    <>
      <Group gap="xs" mb="lg" data-screen-only>
        <TextInput
          type="date"
          size="xs"
          aria-label="Day"
          value={day ?? report.data?.day ?? ''}
          onChange={({ currentTarget: { value } }) => value && choose({ day: value })}
        />
        {venues.length > 0 && (
          <Select
            size="xs"
            aria-label="Venue"
            placeholder="All zones"
            clearable
            clearButtonProps={{ 'aria-label': 'Clear' }}
            data={venues.map(({ id, name }) => ({ value: id, label: name }))}
            value={venue}
            onChange={(id) => choose({ venue: id })}
          />
        )}
        <Button
          variant="default"
          size="xs"
          ml="auto"
          leftSection={<IconPrinter size={14} />}
          disabled={!report.data}
          onClick={() => print()}
        >
          Print
        </Button>
      </Group>
      <QueryStates query={report}>
        {(data) => <Sheet report={data} name={name} venues={venues} />}
      </QueryStates>
    </>
  );
}
