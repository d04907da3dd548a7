'use client';
import { Alert, Button, Checkbox, Group, Modal, Stack, Table, Text } from '@mantine/core';
import { useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import { type ReactNode, useId, useState } from 'react';
import { formatCount } from '@/lib/client/format';
import type { TransferOptions, TransferReport } from '@/lib/model/configuration';
import { ActionBadge } from '../audit/action-badge';
import { fieldName, kindName } from '../audit/names';
import { Loading } from '../ui/list-states';
import { notifyDone } from '../ui/notify';

export interface Transfer {
  title: string;
  verb: string;
  /** The name of the app that changes. */
  target: string;
  send: (options: TransferOptions) => Promise<TransferReport>;
}

const total = ({ created, changed, deleted }: TransferReport): number => created + changed + deleted;

const tally = ({ created, changed, deleted }: TransferReport): string =>
  `${formatCount(created)} new, ${formatCount(changed)} changed, ${formatCount(deleted)} deleted`;

function Changes({ report, target }: { report: TransferReport; target: string }): ReactNode {
  const unlisted = total(report) - report.changes.length;
  if (total(report) === 0) return <Text size="sm">Nothing would change: {target} already matches.</Text>;
  return (
    <>
      <Text size="sm">
        In {target}: <b>{tally(report)}</b>. Campaigns keep their status, so active ones start sending at
        once.
      </Text>
      <Table.ScrollContainer minWidth={0} maxHeight="45dvh" type="native" tabIndex={0}>
        <Table layout="fixed" verticalSpacing={6} aria-label="Changes">
          <Table.Tbody>
            {report.changes.map(({ action, kind, name, fields }, index) => (
              <Table.Tr key={index}>
                <Table.Td w={96} pl={0}>
                  <ActionBadge action={action} isPlanned />
                </Table.Td>
                <Table.Td w={104} c="dimmed">
                  {kindName(kind)}
                </Table.Td>
                <Table.Td style={{ overflowWrap: 'anywhere' }}>
                  {name}
                  <Text size="xs" c="dimmed">
                    {fields.map(fieldName).join(', ')}
                  </Text>
                </Table.Td>
              </Table.Tr>
            ))}
          </Table.Tbody>
        </Table>
      </Table.ScrollContainer>
      {unlisted > 0 && (
        <Text size="sm" c="dimmed">
          And {formatCount(unlisted)} more.
        </Text>
      )}
    </>
  );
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
    <Modal opened onClose={onClose} title={title} size={640}>
      <Stack>
        <Checkbox
          label={`Also delete what only ${target} has`}
          checked={removeMissing}
          onChange={(event) => setRemoveMissing(event.currentTarget.checked)}
        />
        {preview.data && <Changes report={preview.data} target={target} />}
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
