'use client';
import { Anchor, CloseButton, Group, Paper, Stack, Text } from '@mantine/core';
import { useLocalStorage } from '@mantine/hooks';
import { IconCircleCheckFilled, IconCircleDashed } from '@tabler/icons-react';
import Link from 'next/link';
import { type ReactNode, useEffect } from 'react';
import { useApp, useAppHref, useCan } from '@/lib/client/app-context';
import { useApiQuery } from '@/lib/client/queries';

const ANY = { query: { limit: 1 } };

/** A phone connects outside this page, so nothing here would know to ask again. */
const DEVICE_POLL_MS = 5_000;

function Steps({ onFinish }: { onFinish: () => void }): ReactNode {
  const href = useAppHref();
  const steps = [
    { label: 'Draw a zone', path: '/zones', found: useApiQuery('GET /zones', ANY).data },
    { label: 'Write a campaign', path: '/campaigns', found: useApiQuery('GET /campaigns', ANY).data },
    {
      label: 'Connect a phone',
      path: '/devices/connect',
      found: useApiQuery('GET /devices', ANY, { refetchInterval: DEVICE_POLL_MS }).data,
    },
  ];
  const doneCount = steps.filter(({ found }) => found?.items.length).length;
  const isFinished = doneCount === steps.length;
  useEffect(() => {
    if (isFinished) onFinish();
  }, [isFinished, onFinish]);
  if (isFinished || steps.some(({ found }) => !found)) return null;
  return (
    <Paper component="section" aria-label="Getting started" withBorder p="sm" mt="sm">
      <Group justify="space-between" wrap="nowrap">
        <Text size="sm" fw={600}>
          Get started{' '}
          <Text span size="xs" c="dimmed">
            {doneCount} of {steps.length}
          </Text>
        </Text>
        <CloseButton size="sm" mr={-4} aria-label="Hide the checklist" onClick={onFinish} />
      </Group>
      <Stack gap={8} mt={8}>
        {steps.map(({ label, path, found }) => (
          <Group key={path} gap={8} wrap="nowrap" c={found?.items.length ? 'green' : 'dimmed'}>
            {found?.items.length ? (
              <IconCircleCheckFilled size={16} role="img" aria-label="Done" />
            ) : (
              <IconCircleDashed size={16} />
            )}
            <Anchor
              component={Link}
              href={href(path)}
              prefetch={false}
              size="sm"
              c={found?.items.length ? 'dimmed' : undefined}
            >
              {label}
            </Anchor>
          </Group>
        ))}
      </Stack>
    </Paper>
  );
}

/** The way from an empty app to a message on a phone. It goes for good once done or dismissed. */
export function Checklist(): ReactNode {
  const key = `hereabouts-started-${useApp().id}`;
  const [isStarted, setIsStarted] = useLocalStorage({
    key,
    defaultValue: false,
    getInitialValueInEffect: false,
  });
  return useCan('campaigns:write') && !isStarted ? <Steps onFinish={() => setIsStarted(true)} /> : null;
}
