import { IconDeviceMobile, IconUser } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import classes from './live.module.css';
import type { Amount } from './reading';

/** Says what a figure counts, where there is no room for the word. */
export function UnitIcon({ source }: Pick<Amount, 'source'>): ReactNode {
  const Icon = source === 'devices' ? IconDeviceMobile : IconUser;
  return <Icon className={classes.unit} aria-hidden />;
}
