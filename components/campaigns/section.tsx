import { Stack, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import classes from './campaigns.module.css';

export function Section({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <section className={classes.section} aria-label={title}>
      <Title order={2}>{title}</Title>
      <Stack gap="sm">{children}</Stack>
    </section>
  );
}
