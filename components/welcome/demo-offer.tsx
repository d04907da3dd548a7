'use client';
import { Button, Divider, Stack, Text } from '@mantine/core';
import { IconWalk } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { useCreateDemo } from './use-create-demo';

/** Goes above the form for a first app. */
export function DemoOffer(): ReactNode {
  const create = useCreateDemo();
  return (
    <Stack gap="xs" mb="md">
      <Button
        size="md"
        leftSection={<IconWalk size={18} />}
        loading={create.isPending}
        onClick={() => create.mutate()}
      >
        Explore the demo
      </Button>
      <Text size="sm" c="dimmed" ta="center">
        An invented venue with campaigns, two weeks of history and simulated visitors. Remove it whenever you
        like.
      </Text>
      <Divider label="or start your own app" mt="xs" />
    </Stack>
  );
}
