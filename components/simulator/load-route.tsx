'use client';
import { Button, FileButton } from '@mantine/core';
import { notifications } from '@mantine/notifications';
import { IconUpload } from '@tabler/icons-react';
import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useRef } from 'react';
import { notifyError } from '../ui/notify';
import type { Gait, Step } from './journey';

export function LoadRoute({ gait, onLoad }: { gait: Gait; onLoad: (steps: Step[]) => void }): ReactNode {
  const forget = useRef<() => void>(null);
  const load = useMutation({
    // The file readers are large, and most visits never need them.
    mutationFn: async (file: File) => (await import('./read-route')).readRoute(file, gait),
    onSuccess({ steps, notes }, file) {
      onLoad(steps);
      if (notes.length > 0)
        notifications.show({ title: `Loaded ${file.name}`, message: notes.join(' '), autoClose: 10_000 });
    },
    onError: notifyError,
    onSettled: () => forget.current?.(),
  });
  return (
    <FileButton
      resetRef={forget}
      accept=".gpx,.csv,.tsv,.xlsx,.json"
      inputProps={{ 'aria-label': 'Route file' }}
      onChange={(file) => file && load.mutate(file)}
    >
      {(props) => (
        <Button
          {...props}
          variant="default"
          size="xs"
          leftSection={<IconUpload size={14} />}
          loading={load.isPending}
        >
          Load a route
        </Button>
      )}
    </FileButton>
  );
}
