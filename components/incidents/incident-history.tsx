'use client';
import { Anchor, Box, Button, Group, Title } from '@mantine/core';
import { IconBell } from '@tabler/icons-react';
import Link from 'next/link';
import { type ReactNode, useState } from 'react';
import { useApp, useAppHref, useCan } from '@/lib/client/app-context';
import { useInfiniteList } from '@/lib/client/queries';
import { AcknowledgeDialog, type Acknowledging } from '../alerts/acknowledge-dialog';
import { AlertRow } from '../alerts/alert-row';
import { Empty, LoadMore, NoMatches, QueryStates } from '../ui/list-states';
import { isOfZone } from './by-zone';
import { HistoryFilters, useHistoryQuery } from './history-filters';
import { IncidentAlerts } from './incident-alerts';
import { IncidentRow } from './incident-row';
import classes from './incidents.module.css';

export function IncidentHistory({ onEditRules }: { onEditRules: () => void }): ReactNode {
  const [{ timeZone }, href, mayAcknowledge] = [useApp(), useAppHref(), useCan('alerts:write')];
  const [{ open, ...query }, clear] = useHistoryQuery();
  const incidents = useInfiniteList('GET /incidents', { query: { ...query, open, limit: 50 } });
  // Alerts that were stored before incidents were kept.
  const earlier = useInfiniteList('GET /alerts', { query: { ...query, incidentId: 'none', limit: 50 } });
  const loose = open || incidents.hasNextPage ? [] : (earlier.data ?? []);
  const [acknowledging, setAcknowledging] = useState<Acknowledging | null>(null);
  const waiting = incidents.data?.filter(({ acknowledgedAt }) => !acknowledgedAt) ?? [];
  const asking = (what: Acknowledging): (() => void) | undefined =>
    mayAcknowledge ? () => setAcknowledging(what) : undefined;

  const empty = clear ? (
    <NoMatches onClear={clear} />
  ) : (
    <Empty
      icon={<IconBell />}
      title="No alerts yet"
      description="Rules watch every zone, even with no browser open. Each spell in which one holds is listed here as an incident."
    >
      <Button size="xs" onClick={onEditRules}>
        {mayAcknowledge ? 'Write a rule' : 'See the rules'}
      </Button>
    </Empty>
  );
  return (
    <>
      <Group gap="xs" mb="sm">
        <HistoryFilters />
        {mayAcknowledge && waiting.length > 1 && (
          <Button variant="default" size="xs" onClick={asking({ kind: 'incident', items: waiting })}>
            Acknowledge these {waiting.length}
          </Button>
        )}
      </Group>
      <QueryStates query={incidents} empty={loose.length === 0 && empty}>
        {(items) => (
          <ul className={classes.history} aria-label="Incidents">
            {items.map((incident) => (
              <IncidentRow
                key={incident.id}
                {...{ incident, timeZone }}
                withText
                link={(heading) => (
                  <Anchor
                    component={Link}
                    prefetch={false}
                    href={href('/live', { zone: isOfZone(incident) ? incident.zoneId : null })}
                    inherit
                    c="inherit"
                  >
                    {heading}
                  </Anchor>
                )}
                onAcknowledge={asking({ kind: 'incident', items: [incident] })}
              >
                <IncidentAlerts incident={incident} />
              </IncidentRow>
            ))}
          </ul>
        )}
      </QueryStates>
      <LoadMore list={incidents} />
      {loose.length > 0 && (
        <>
          <Title order={2} size="h3" mt="lg" mb="xs">
            Earlier alerts
          </Title>
          <Box component="ul" aria-label="Alerts" m={0} p={0}>
            {loose.map((alert) => (
              <AlertRow
                key={alert.id}
                alert={alert}
                onAcknowledge={asking({ kind: 'alert', items: [alert] })}
              />
            ))}
          </Box>
          <LoadMore list={earlier} />
        </>
      )}
      {acknowledging && <AcknowledgeDialog {...acknowledging} onClose={() => setAcknowledging(null)} />}
    </>
  );
}
