'use client';
import { Text, Tooltip, UnstyledButton } from '@mantine/core';
import type { ReactNode } from 'react';
import { formatMinute, plural } from '@/lib/client/format';
import { STYLES } from '../alerts/styles';
import classes from '../incidents/incidents.module.css';
import { headingOf } from '../incidents/wording';
import type { Replay } from './use-replay';

/** Over the slider, a bar for each incident. Pressing one goes to its peak. */
export function ReplayMarks({ replay, timeZone }: { replay: Replay; timeZone: string }): ReactNode {
  const { from, to, history, incidents, hasMoreIncidents, setStep } = replay;
  const shareAt = (time: string | null): number =>
    time ? Math.min(1, Math.max(0, (Date.parse(time) - from) / (to - from))) : 1;
  const bars = incidents
    .map((incident) => ({ incident, start: shareAt(incident.startedAt), end: shareAt(incident.endedAt) }))
    // The short are drawn last, so that a long one cannot hide them.
    .sort((a, b) => b.end - b.start - (a.end - a.start));
  return (
    <>
      {hasMoreIncidents && (
        <Text size="xs" c="dimmed">
          Only the latest {plural(incidents.length, 'incident')} are marked. Choose a shorter period for the
          rest.
        </Text>
      )}
      <div className={classes.bars} role="group" aria-label="Incidents in this period">
        {bars.map(({ incident, start, end }) => {
          const label = `${headingOf(incident)}, from ${formatMinute(incident.startedAt, timeZone)}`;
          return (
            <Tooltip key={incident.id} label={label}>
              <UnstyledButton
                aria-label={label}
                bg={`${STYLES[incident.style].color}.5`}
                left={`min(${100 * start}%, 100% - 8px)`}
                w={`${100 * (end - start)}%`}
                onClick={() => setStep(Math.ceil(shareAt(incident.peakAt) * (history?.steps ?? 0)))}
              />
            </Tooltip>
          );
        })}
      </div>
    </>
  );
}
