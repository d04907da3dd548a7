'use client';
import { Anchor, Box, Button, CloseButton } from '@mantine/core';
import { useMediaQuery } from '@mantine/hooks';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { useApp, useAppHref, useCan } from '@/lib/client/app-context';
import { plural } from '@/lib/client/format';
import { useApiMutation } from '@/lib/client/queries';
import { STYLES } from '../alerts/styles';
import { notifyError } from '../ui/notify';
import type { ShownIncident } from './follow';
import { IncidentMark } from './incident-mark';
import { useOpenIncidents } from './incidents-provider';
import classes from './incidents.module.css';
import { headingOf, timeOf } from './wording';

function Toast(props: { incident: ShownIncident; more: number; onDismiss: () => void }): ReactNode {
  const { incident, more, onDismiss } = props;
  const [{ timeZone }, href, mayAcknowledge] = [useApp(), useAppHref(), useCan('alerts:write')];
  const acknowledge = useApiMutation('POST /incidents/acknowledge', {
    onSuccess: onDismiss,
    onError: notifyError,
  });
  const { id, text, style, startedAt, hasJustEnded } = incident;
  return (
    <Box
      role="alert"
      className={classes.toast}
      __vars={{ '--tone': `var(--mantine-color-${STYLES[style].color}-5)` }}
    >
      <IncidentMark incident={incident} />
      <div className={classes.body}>
        <p title={text}>
          <b>{headingOf(incident)}</b> {text}
        </p>
        <small>
          <Box component="span" visibleFrom={hasJustEnded ? undefined : 'xs'}>
            {hasJustEnded ? 'Just ended' : `Since ${timeOf(startedAt, timeZone)}`} ·{' '}
          </Box>
          <Anchor
            component={Link}
            prefetch={false}
            href={href('/alerts')}
            inherit
            c="inherit"
            underline="always"
          >
            {more > 0 ? `See ${plural(more, 'more incident')}` : 'See incidents'}
          </Anchor>
        </small>
      </div>
      {mayAcknowledge && (
        <Button
          variant="default"
          size="xs"
          flex="none"
          loading={acknowledge.isPending}
          onClick={() => acknowledge.mutate({ body: { ids: [id] } })}
        >
          Acknowledge
        </Button>
      )}
      <CloseButton size="sm" aria-label="Dismiss" onClick={onDismiss} />
    </Box>
  );
}

/** The incidents that nobody has acknowledged. They take a row of their own under the page, so they cover nothing. */
export function IncidentToasts({ className }: { className?: string }): ReactNode {
  const { toasts, dismiss } = useOpenIncidents();
  const shown = toasts.slice(0, useMediaQuery('(min-width: 48em) and (min-height: 40em)') ? 2 : 1);
  if (shown.length === 0) return null;
  return (
    <section className={className} aria-label="New alerts">
      {shown.map((incident) => (
        <Toast
          key={incident.id}
          incident={incident}
          more={incident === shown.at(-1) ? toasts.length - shown.length : 0}
          onDismiss={() => dismiss(incident.id)}
        />
      ))}
    </section>
  );
}
