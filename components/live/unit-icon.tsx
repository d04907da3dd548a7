import { IconDeviceMobile, IconUser } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import type { Amount } from './reading';
import classes from './unit-icon.module.css';

/** Says what a figure counts, where there is no room for the word. */
export function UnitIcon({ source }: Pick<Amount, 'source'>): ReactNode {
  const Icon = source === 'devices' ? IconDeviceMobile : IconUser;
  return <Icon className={classes.unit} aria-hidden />;
}
