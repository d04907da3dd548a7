import { Box } from '@mantine/core';
import { IconCheck } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import type { Incident } from '@/lib/model/incident';
import { STYLES } from '../alerts/styles';
import classes from './incidents.module.css';

/** Solid until someone acknowledges it, then an outline with a tick, and grey once it has ended. */
export function IncidentMark(props: {
  incident?: Incident;
  isOver?: boolean;
  className?: string;
}): ReactNode {
  const { incident, isOver, className = '' } = props;
  if (!incident) return null;
  const { color, label, Icon } = STYLES[incident.style];
  const isTaken = incident.acknowledgedAt !== null;
  return (
    <Box
      component="span"
      role="img"
      aria-label={`${label} incident${isTaken ? ', acknowledged' : ''}`}
      className={`${classes.mark} ${className}`}
      data-hollow={isTaken || isOver || undefined}
      __vars={{
        '--tone': `var(--mantine-color-${isOver ? 'gray' : color}-${isTaken || isOver ? 'text' : 6})`,
      }}
    >
      {isTaken ? <IconCheck /> : <Icon />}
    </Box>
  );
}
