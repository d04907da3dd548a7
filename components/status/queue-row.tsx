'use client';
import { Anchor, Text } from '@mantine/core';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { useAppHref, useApps } from '@/lib/client/app-context';
import { formatCount, formatDuration } from '@/lib/client/format';
import { useApiQuery } from '@/lib/client/queries';
import type { QueueName, Status } from '@/lib/model/status';
import { StatusRow } from './status-row';

const QUEUES: Record<QueueName, { title: string; path: string }> = {
  push: { title: 'Push queue', path: '/settings/push' },
  mail: { title: 'E-mail queue', path: '/settings' },
  webhooks: { title: 'Webhook queue', path: '/settings/webhooks' },
};

export function QueueRow({ name, status }: { name: QueueName; status: Status }): ReactNode {
  const [apps, href] = [useApps(), useAppHref()];
  const { title, path } = QUEUES[name];
  const { facts } = status[name];
  const mail = useApiQuery('GET /mail', undefined, { enabled: name === 'mail' });
  const isOff = name === 'mail' && mail.data?.isSetUp === false;
  const failure = facts?.lastFailure;
  const app = apps.find(({ id }) => id === failure?.appId);
  const waited = (since: string): string =>
    formatDuration(Math.max(0, Date.parse(status.checkedAt) - Date.parse(since)) / 1_000);
  return (
    <StatusRow
      title={title}
      verdict={status[name]}
      isOff={isOff}
      facts={
        facts && {
          Waiting: formatCount(facts.waiting),
          Failing: formatCount(facts.failing),
          'Oldest has waited': facts.oldestAt && waited(facts.oldestAt),
        }
      }
    >
      {isOff && (
        <Text size="xs" c="dimmed">
          No e-mail is sent, because SMTP_URL is not set.
        </Text>
      )}
      {failure && (
        <Text size="xs" c="dimmed" lineClamp={3}>
          A failure
          {app && (
            <>
              {' in '}
              <Anchor
                component={Link}
                prefetch={false}
                href={href(path, { app: app.id })}
                inherit
                underline="always"
              >
                {app.name}
              </Anchor>
            </>
          )}
          : {failure.detail}
        </Text>
      )}
    </StatusRow>
  );
}
