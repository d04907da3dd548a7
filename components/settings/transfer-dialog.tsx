'use client';
import { Alert, Button, Checkbox, Group, Modal, Stack } from '@mantine/core';
import { useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import { type ReactNode, useId, useState } from 'react';
import type { TransferOptions, TransferReport } from '@/lib/model/configuration';
import { Loading } from '../ui/list-states';
import { notifyDone } from '../ui/notify';
import { TransferChanges, tally, total } from './transfer-changes';

export interface Transfer {
  title: string;
  verb: string;
  /** The name of the app that changes. */
  target: string;
  send: (options: TransferOptions) => Promise<TransferReport>;
}

export function TransferDialog({
  title,
  verb,
  target,
  send,
  onClose,
}: Transfer & { onClose: () => void }): ReactNode {
  const queries = useQueryClient();
  const [removeMissing, setRemoveMissing] = useState(false);
  const preview = useQuery({
    queryKey: ['transfer', useId(), removeMissing],
    queryFn: () => send({ dryRun: true, removeMissing }),
    staleTime: 'static',
    gcTime: 0,
  });
  const run = useMutation({
    mutationFn: () => send({ dryRun: false, removeMissing }),
    async onSuccess(report) {
      await queries.invalidateQueries();
      notifyDone(`${target}: ${tally(report)}`);
      onClose();
    },
  });
  return (
    <Modal opened onClose={onClose} title={title} size={760}>
      <Stack>
        <Checkbox
          label={`Also delete what only ${target} has`}
          checked={removeMissing}
          onChange={(event) => setRemoveMissing(event.currentTarget.checked)}
        />
        {preview.data && <TransferChanges report={preview.data} target={target} />}
        {preview.isPending && <Loading rows={3} />}
        {preview.error && <Alert color="red">{preview.error.message}</Alert>}
        {run.error && <Alert color="red">{run.error.message}</Alert>}
        <Group justify="flex-end" gap="xs">
          <Button variant="default" onClick={onClose}>
            Cancel
          </Button>
          <Button
            color={preview.data?.deleted ? 'red' : undefined}
            disabled={!preview.data || total(preview.data) === 0}
            loading={run.isPending}
            onClick={() => run.mutate()}
          >
            {verb}
          </Button>
        </Group>
      </Stack>
    </Modal>
  );
}
