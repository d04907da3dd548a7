'use client';
import { Alert, Card, CloseButton, Group, Title } from '@mantine/core';
import { useQueryState } from 'nuqs';
import { type ReactNode, useState } from 'react';
import { useApp, useCan } from '@/lib/client/app-context';
import { useApiQuery } from '@/lib/client/queries';
import { ID_PATTERN } from '@/lib/model/common';
import { IncidentRow } from '../incidents/incident-row';
import classes from '../incidents/incidents.module.css';
import { QueryStates } from '../ui/list-states';
import { AcknowledgeDialog } from './acknowledge-dialog';

/** The incident that a mail or a push links to. */
export function OpenedIncident(): ReactNode {
  const [id, setId] = useQueryState('incident');
  const [{ timeZone }, mayAcknowledge] = [useApp(), useCan('alerts:write')];
  const isNamed = ID_PATTERN.test(id ?? '');
  const found = useApiQuery('GET /incidents', { query: { id } }, { enabled: isNamed });
  const [isAcknowledging, setAcknowledging] = useState(false);
  if (!isNamed) return null;
  return (
    <Card component="section" aria-label="The incident you opened" p="sm" pb={0} mb="lg" display="block">
      <Group justify="space-between" mb="xs">
        <Title order={2} size="h4">
          The incident you opened
        </Title>
        <CloseButton aria-label="Close" onClick={() => setId(null)} />
      </Group>
      <QueryStates query={found}>
        {({ items: [incident] }) =>
          incident ? (
            <>
              <ul className={classes.history}>
                <IncidentRow
                  {...{ incident, timeZone }}
                  withText
                  onAcknowledge={mayAcknowledge ? () => setAcknowledging(true) : undefined}
                />
              </ul>
              {isAcknowledging && (
                <AcknowledgeDialog
                  kind="incident"
                  items={[incident]}
                  onClose={() => setAcknowledging(false)}
                />
              )}
            </>
          ) : (
            <Alert color="gray" mb="sm">
              It is no longer kept, or your role may not see it.
            </Alert>
          )
        }
      </QueryStates>
    </Card>
  );
}
