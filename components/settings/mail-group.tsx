'use client';
import { Alert, Badge, Button, Code, Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useApiMutation, useApiQuery } from '@/lib/client/queries';
import { QueryStates } from '../ui/list-states';
import { notifyError } from '../ui/notify';
import { SettingGroup } from '../ui/setting-group';

export function MailGroup(): ReactNode {
  const mail = useApiQuery('GET /mail');
  const test = useApiMutation('POST /mail/test', { invalidates: [], onError: notifyError });
  return (
    <SettingGroup
      title="E-mail"
      description="For alerts and the weekly report. All apps on this server share it."
    >
      <QueryStates query={mail}>
        {({ isSetUp }) => (
          <Group gap="sm">
            <Badge color={isSetUp ? 'green' : 'gray'}>{isSetUp ? 'Set up' : 'Not set up'}</Badge>
            {isSetUp ? (
              <Button variant="default" loading={test.isPending} onClick={() => test.mutate({})}>
                Send me a test e-mail
              </Button>
            ) : (
              <Text size="sm" c="dimmed">
                Start the server with <Code>SMTP_URL</Code> and <Code>MAIL_FROM</Code>.
              </Text>
            )}
          </Group>
        )}
      </QueryStates>
      {test.data &&
        (test.data.problem === null ? (
          <Alert color="green" title="The mail server took it">
            Look for it at {test.data.to}.
          </Alert>
        ) : (
          <Alert color="red" title="The test failed">
            {test.data.problem}
          </Alert>
        ))}
    </SettingGroup>
  );
}
