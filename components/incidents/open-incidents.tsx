'use client';
import { UnstyledButton } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { plural } from '@/lib/client/format';
import type { Incident } from '@/lib/model/incident';
import { AcknowledgeDialog } from '../alerts/acknowledge-dialog';
import { isOfZone } from './by-zone';
import type { ShownIncidents } from './follow';
import { IncidentRow } from './incident-row';
import classes from './incidents.module.css';

/** Nobody scrolls a wall, and its counts must stay in sight. */
const MOST_ON_WALL = 3;

interface Props {
  incidents: ShownIncidents;
  timeZone: string;
  /** Left out on a wall. */
  onSelect?: (zoneId: string) => void;
  mayAcknowledge?: boolean;
}

/** The list on Live and the wall. It has those of every floor, so that choosing one hides none. */
export function OpenIncidents({ incidents, timeZone, onSelect, mayAcknowledge }: Props): ReactNode {
  const [acknowledging, setAcknowledging] = useState<Incident | null>(null);
  const listed = onSelect ? incidents.items : incidents.items.slice(0, MOST_ON_WALL);
  const more = incidents.unlisted + incidents.items.length - listed.length;
  return (
    <>
      {listed.length > 0 && (
        <ul
          className={classes.open}
          data-wall={!onSelect || undefined}
          aria-label="Open incidents"
          tabIndex={onSelect && 0}
        >
          {listed.map((incident) => (
            <IncidentRow
              key={incident.id}
              incident={incident}
              timeZone={timeZone}
              link={(heading) =>
                onSelect && isOfZone(incident) ? (
                  <UnstyledButton onClick={() => onSelect(incident.zoneId)}>{heading}</UnstyledButton>
                ) : null
              }
              onAcknowledge={mayAcknowledge ? () => setAcknowledging(incident) : undefined}
            />
          ))}
          {more > 0 && <li className={classes.row}>And {plural(more, 'more open incident')}</li>}
        </ul>
      )}
      {acknowledging && (
        <AcknowledgeDialog kind="incident" items={[acknowledging]} onClose={() => setAcknowledging(null)} />
      )}
    </>
  );
}
