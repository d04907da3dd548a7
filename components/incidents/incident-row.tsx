'use client';
import { Button } from '@mantine/core';
import type { ReactNode } from 'react';
import type { ShownIncident } from './follow';
import { IncidentMark } from './incident-mark';
import classes from './incidents.module.css';
import { acknowledgementOf, endOf, headingOf, peakOf, timeOf } from './wording';

interface Props {
  incident: ShownIncident;
  timeZone: string;
  /** Wraps the heading in a link or a button. */
  link?: (heading: string) => ReactNode;
  onAcknowledge?: () => void;
  withText?: boolean;
  children?: ReactNode;
}

/** An incident's start, peak and end, and who acknowledged it. */
export function IncidentRow({
  incident,
  timeZone,
  link,
  onAcknowledge,
  withText,
  children,
}: Props): ReactNode {
  const [heading, peak] = [headingOf(incident), peakOf(incident)];
  const [end, acknowledgement] = [endOf(incident, timeZone), acknowledgementOf(incident, timeZone)];
  const facts = [
    `${end ? 'Began' : 'Open since'} ${timeOf(incident.startedAt, timeZone)}`,
    peak && `Peak ${peak}`,
    end && `Ended ${end}`,
    incident.hasJustEnded && 'Just ended',
    incident.stale && 'Began from a stale count',
  ];
  return (
    <li className={classes.row}>
      <IncidentMark incident={incident} isOver={Boolean(withText && end)} />
      <div className={classes.body}>
        <b>{link?.(heading) ?? heading}</b>
        {(withText || incident.about === 'device') && <p>{incident.text}</p>}
        <small>{facts.filter(Boolean).join(' · ')}</small>
        {acknowledgement && <small>Acknowledged {acknowledgement}</small>}
        {!acknowledgement && !onAcknowledge && <small>Not acknowledged</small>}
        {children}
      </div>
      {!acknowledgement && onAcknowledge && (
        <Button variant="default" size="xs" flex="none" onClick={onAcknowledge}>
          Acknowledge
        </Button>
      )}
    </li>
  );
}
