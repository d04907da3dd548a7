import { Alert, Badge, Stack, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Verdict } from '@/lib/model/status';
import classes from './status.module.css';

const LOOKS: Record<Verdict['state'], { label: string; color: string }> = {
  ok: { label: 'OK', color: 'green' },
  warning: { label: 'Warning', color: 'yellow' },
  wrong: { label: 'Wrong', color: 'red' },
  unknown: { label: 'Unknown', color: 'gray' },
};
const OFF = { label: 'Not set up', color: 'gray' };

interface Props {
  title: string;
  verdict: Verdict;
  /** Not in use, so that having nothing wrong does not read as working. */
  isOff?: boolean;
  /** Values by their labels. Those that are null are left out. */
  facts?: Record<string, string | null> | null;
  children?: ReactNode;
}

/** One thing that is checked: its figures, how it stands, and what to do if that is not well. */
export function StatusRow({ title, verdict, isOff, facts, children }: Props): ReactNode {
  const { state, problem, advice } = verdict;
  const { label, color } = isOff && state === 'ok' ? OFF : LOOKS[state];
  const shown = Object.entries(facts ?? {}).filter(([, value]) => value !== null);
  return (
    <section aria-label={title} className={classes.row}>
      <Title order={2} size="h3">
        {title}
      </Title>
      <Stack gap="sm" className={classes.body}>
        {shown.length > 0 && (
          <dl className={classes.facts}>
            {shown.map(([name, value]) => (
              <div key={name}>
                <Text component="dt" size="xs" c="dimmed">
                  {name}
                </Text>
                <Text component="dd" size="sm" fw={500}>
                  {value}
                </Text>
              </div>
            ))}
          </dl>
        )}
        {problem && (
          <Alert role="note" color={color} title={problem} p="sm">
            {advice}
          </Alert>
        )}
        {children}
      </Stack>
      <div className={classes.state}>
        <Badge color={color}>{label}</Badge>
      </div>
    </section>
  );
}
