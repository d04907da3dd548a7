'use client';
import { Button, Group, Paper, Progress, Text } from '@mantine/core';
import { useQueryClient } from '@tanstack/react-query';
import { type ReactNode, useEffect, useRef } from 'react';
import { useApp, useCan } from '@/lib/client/app-context';
import { useApi, useApiMutation, useApiQuery } from '@/lib/client/queries';
import { confirmAction } from '../ui/confirm';
import { notifyError } from '../ui/notify';

const NOTES = {
  preparing: 'Running two weeks of history through the engine…',
  running: 'The venue is invented and its visitors are simulated.',
  paused: 'The simulated visitors are paused.',
};

/** Says, on every page of a demo app, that its data is simulated. */
export function DemoCard(): ReactNode {
  const [app, call, queries] = [useApp(), useApi(), useQueryClient()];
  const [mayPause, mayRemove] = [useCan('app:manage'), useCan('server:manage')];
  const { data: demo, refetch } = useApiQuery('GET /demo');
  const update = useApiMutation('PATCH /demo', { onError: notifyError });
  const isPreparing = demo?.state === 'preparing';
  const wasPreparing = useRef(false);
  useEffect(() => {
    if (wasPreparing.current && !isPreparing) void queries.invalidateQueries();
    wasPreparing.current = isPreparing;
    const timer = isPreparing ? setInterval(refetch, 500) : undefined;
    return () => clearInterval(timer);
  }, [isPreparing, refetch, queries]);
  if (!demo || demo.state === 'none') return null;

  const isPaused = demo.state === 'paused';
  const remove = (): void =>
    confirmAction({
      title: 'Remove the demo?',
      message: 'This deletes the demo app and anything you added to it. Other apps are not touched.',
      confirmLabel: 'Remove demo',
      color: 'red',
      async onConfirm() {
        await call('DELETE /', { query: { confirm: app.name } });
        location.assign('/overview');
      },
    });
  return (
    <Paper component="section" aria-label="Demo" withBorder p="sm" mt="sm">
      <Text size="sm" fw={600}>
        Simulated data
      </Text>
      <Text size="xs" c="dimmed" mt={2} role="status">
        {NOTES[demo.state]}
      </Text>
      {isPreparing && <Progress value={100 * demo.progress} size="sm" mt="xs" aria-label="History" />}
      {mayPause && !isPreparing && (
        <Group gap={6} mt="xs" grow>
          <Button
            size="compact-xs"
            variant="default"
            h={26}
            loading={update.isPending}
            onClick={() => update.mutate({ body: { paused: !isPaused } })}
          >
            {isPaused ? 'Resume' : 'Pause'}
          </Button>
          {mayRemove && (
            <Button size="compact-xs" variant="default" h={26} onClick={remove}>
              Remove
            </Button>
          )}
        </Group>
      )}
    </Paper>
  );
}
