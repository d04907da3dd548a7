'use client';
import { Accordion, Badge, Box, Button, Code, Group, SegmentedControl, Stack, Text } from '@mantine/core';
import { IconSend } from '@tabler/icons-react';
import { type ReactNode, useMemo, useState } from 'react';
import { useApp } from '@/lib/client/app-context';
import { formatAgo, formatCount, formatMoment, plural } from '@/lib/client/format';
import { useApiMutation, useInfiniteList } from '@/lib/client/queries';
import { useZones } from '@/lib/client/zones';
import type { WebhookAttempt, WebhookHealth, WebhookMessage } from '@/lib/model/webhook';
import { Empty, LoadMore, QueryStates } from '../ui/list-states';
import { notifyDone, notifyError } from '../ui/notify';
import { messageName } from './event-names';
import { messageSubject } from './message-subject';

const STATUSES = {
  delivered: { color: 'green', label: 'Delivered' },
  pending: { color: 'yellow', label: 'Waiting' },
  failed: { color: 'red', label: 'Failed' },
};

export function answerOf({ status, detail }: WebhookAttempt): string {
  return status === null ? detail : `Answered ${status}`;
}

function MessageDetails({ message }: { message: WebhookMessage }): ReactNode {
  const { timeZone } = useApp();
  const resend = useApiMutation('POST /webhooks/messages/{id}/resend', { onError: notifyError });
  return (
    <Stack gap="xs">
      {message.url && <Text size="xs">To {message.url}</Text>}
      <Code block mah={260} fz={12} tabIndex={0}>
        {JSON.stringify(message.payload, null, 2)}
      </Code>
      {message.attempts.map((attempt, index) => (
        <Box key={index} fz="xs" style={{ overflowWrap: 'anywhere' }}>
          <Text span inherit c="dimmed">
            {formatMoment(attempt.timestamp, timeZone)} · {formatCount(attempt.durationMs)} ms ·{' '}
          </Text>
          {answerOf(attempt)} {attempt.status !== null && attempt.detail && <Code>{attempt.detail}</Code>}
        </Box>
      ))}
      <Group gap="sm">
        <Button
          variant="default"
          size="xs"
          loading={resend.isPending}
          onClick={() => resend.mutate({ params: { id: message.id } })}
        >
          Send again
        </Button>
        {message.nextAttemptAt && (
          <Text size="xs" c="dimmed">
            Next try{' '}
            {Date.parse(message.nextAttemptAt) > Date.now() + 10_000
              ? formatAgo(message.nextAttemptAt)
              : 'shortly'}
          </Text>
        )}
      </Group>
    </Stack>
  );
}

/** With no `webhookId`, the callbacks of alert rules. */
export function MessageLog({ webhookId, health }: { webhookId?: string; health?: WebhookHealth }): ReactNode {
  const { timeZone } = useApp();
  const [filter, setFilter] = useState<WebhookMessage['status'] | 'all'>('all');
  const [openId, setOpenId] = useState<string | null>(null);
  const status = filter === 'all' ? null : filter;
  const messages = useInfiniteList(
    'GET /webhooks/messages',
    { query: { webhookId, status, limit: 30 } },
    { refetchInterval: 3_000 },
  );
  const zones = useZones({
    enabled: messages.data?.some(({ payload }) => 'regionId' in payload) ?? false,
  }).data;
  const zoneNames = useMemo(() => new Map(zones?.map(({ id, name }) => [id, name])), [zones]);
  const resend = useApiMutation('POST /webhooks/messages/resend', {
    onSuccess: ({ count }) => notifyDone(`Sending ${plural(count, 'message')} again`),
    onError: notifyError,
  });
  const undelivered = health ? health.pending + health.failed : 0;
  const filters = [
    { value: 'all', label: 'All' },
    ...Object.entries(STATUSES).map(([value, { label }]) => ({ value, label })),
  ];
  return (
    <>
      <Group justify="space-between" gap="xs" mb="xs">
        <SegmentedControl
          size="xs"
          aria-label="Status"
          data={filters}
          value={filter}
          onChange={(value) => setFilter(value as typeof filter)}
        />
        {undelivered > 0 && (
          <Button
            variant="default"
            size="xs"
            loading={resend.isPending}
            onClick={() => resend.mutate({ body: { webhookId } })}
          >
            Send {formatCount(undelivered)} undelivered now
          </Button>
        )}
      </Group>
      <QueryStates
        query={messages}
        empty={
          <Empty
            icon={<IconSend />}
            title="No messages here"
            description="Each message is listed with every attempt to deliver it."
          />
        }
      >
        {(items) => (
          <Accordion value={openId} onChange={setOpenId} transitionDuration={0}>
            {items.map((message) => {
              const { id, type, createdAt, attempts } = message;
              const [{ color, label }, last] = [STATUSES[message.status], attempts.at(-1)];
              return (
                <Accordion.Item key={id} value={id}>
                  <Accordion.Control px={4}>
                    <Group component="span" gap="sm" wrap="nowrap" pr="xs">
                      <Badge component="span" color={color} w={78} flex="none">
                        {label}
                      </Badge>
                      <Box component="span" flex={1} miw={0}>
                        <Text span display="block" size="sm" truncate>
                          <Text span inherit fw={500} mr={6}>
                            {messageName(type)}
                          </Text>{' '}
                          {messageSubject(message, (zoneId) => zoneNames.get(zoneId))}
                        </Text>
                        <Text span display="block" size="xs" c="dimmed" truncate>
                          {last ? answerOf(last) : 'Not tried yet'}
                          {attempts.length > 1 && ` · ${attempts.length} attempts`}
                        </Text>
                      </Box>
                      <Text span size="xs" c="dimmed" flex="none" visibleFrom="xs">
                        {formatMoment(createdAt, timeZone)}
                      </Text>
                    </Group>
                  </Accordion.Control>
                  <Accordion.Panel>{id === openId && <MessageDetails message={message} />}</Accordion.Panel>
                </Accordion.Item>
              );
            })}
          </Accordion>
        )}
      </QueryStates>
      <LoadMore list={messages} />
    </>
  );
}
