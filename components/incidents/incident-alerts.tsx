'use client';
import { Anchor } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import type { ReactNode } from 'react';
import { useApp } from '@/lib/client/app-context';
import { useInfiniteList } from '@/lib/client/queries';
import type { Incident } from '@/lib/model/incident';
import { LoadMore, QueryStates } from '../ui/list-states';
import classes from './incidents.module.css';
import { timeOf } from './wording';

function AlertList({ incident }: { incident: Incident }): ReactNode {
  const { timeZone } = useApp();
  const alerts = useInfiniteList('GET /alerts', { query: { incidentId: incident.id, limit: 20 } });
  const empty = (
    <small>It has raised no alert: its rule’s coalescence was still running from an earlier one.</small>
  );
  return (
    <>
      <QueryStates query={alerts} empty={empty}>
        {(items) => (
          <ol className={classes.alerts} aria-label="Its alerts">
            {items.map(({ id, timestamp, text }) => (
              <li key={id}>
                <time>{timeOf(timestamp, timeZone, incident.startedAt)}</time> {text}
              </li>
            ))}
          </ol>
        )}
      </QueryStates>
      <LoadMore list={alerts} />
    </>
  );
}

/** The alerts that an incident raised, fetched when they are asked for. */
export function IncidentAlerts({ incident }: { incident: Incident }): ReactNode {
  const [isOpen, { toggle }] = useDisclosure();
  const { ruleName, title, type } = incident;
  return (
    <>
      <small>
        {ruleName !== title && `${ruleName} · `}
        {type === 'post_to_callback_url' && 'Callback · '}
        <Anchor component="button" inherit aria-expanded={isOpen} onClick={toggle}>
          {isOpen ? 'Hide its alerts' : 'Show its alerts'}
        </Anchor>
      </small>
      {isOpen && <AlertList incident={incident} />}
    </>
  );
}
