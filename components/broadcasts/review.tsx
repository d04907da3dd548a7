'use client';
import { Alert, Paper, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { formatDuration, formatTime, formatTimeOfDay } from '@/lib/client/format';
import type { App } from '@/lib/model/app';
import type { Reach } from '@/lib/model/message';
import type { BroadcastBody } from './broadcast-values';
import { ReachSummary } from './reach-summary';

interface Props {
  app: App;
  broadcast: BroadcastBody;
  /** "everyone in Hall B" */
  to: string;
  reach: Reach;
}

/** What is about to reach real phones. */
export function Review({ app, broadcast: { title, text, sendAt, urgent }, to, reach }: Props): ReactNode {
  const { notificationLimit: limit, quietHours: quiet, timeZone } = app;
  const obstacles = [
    quiet && `are in quiet hours (${formatTimeOfDay(quiet.from)} to ${formatTimeOfDay(quiet.to)})`,
    limit && `have reached the limit of ${limit.max} in ${formatDuration(limit.periodSeconds)}`,
  ].filter(Boolean);
  return (
    <Stack gap="sm">
      <Paper bg="var(--surface-sunken)" p="sm" style={{ overflowWrap: 'anywhere' }}>
        <Text size="sm" fw={600}>
          {title}
        </Text>
        <Text size="sm" lineClamp={6}>
          {text}
        </Text>
      </Paper>
      <Text size="sm">
        It goes to {to}
        {sendAt ? ` on ${formatTime(sendAt, timeZone)}. You can cancel it until then.` : ' now.'}
      </Text>
      <ReachSummary reach={reach} />
      {obstacles.length > 0 && (
        <Alert color="yellow" role="note">
          {urgent
            ? `It is urgent, so it goes even to devices that ${obstacles.join(' or ')}.`
            : `It is not urgent, so it skips devices that ${obstacles.join(' or ')}.`}
        </Alert>
      )}
    </Stack>
  );
}
