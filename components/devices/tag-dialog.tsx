'use client';
import { Alert, Button, Group, Modal, Stack, TagsInput, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { errorMessage } from '@/lib/client/errors';
import { formatCount, plural } from '@/lib/client/format';
import { useApiMutation, useApiQuery } from '@/lib/client/queries';
import type { DeviceBulk, DeviceBulkResult } from '@/lib/model/device-import';

export type Selection = Pick<DeviceBulk, 'ids' | 'matching'>;

interface Props {
  selection: Selection;
  /** Tags to suggest. */
  known: string[];
  onDone: (result: DeviceBulkResult) => void;
  onClose: () => void;
}

function forecast({ updated, unchanged }: DeviceBulkResult): string {
  if (updated === unchanged) return `Nothing to change on ${plural(updated, 'device')}.`;
  const rest =
    unchanged > 0 ? `; ${formatCount(unchanged)} ${unchanged === 1 ? 'is' : 'are'} like that already` : '';
  return `${plural(updated - unchanged, 'device')} will change${rest}.`;
}

export function TagDialog({ selection, known, onDone, onClose }: Props): ReactNode {
  const [addTags, setAdded] = useState<string[]>([]);
  const [removeTags, setRemoved] = useState<string[]>([]);
  const body = { ...selection, addTags, removeTags };
  const clash = addTags.find((tag) => removeTags.includes(tag));
  const isAsked = addTags.length + removeTags.length > 0 && !clash;
  const save = useApiMutation('POST /devices/bulk', {
    invalidates: ['/devices', '/segments', '/imports'],
    onSuccess: onDone,
  });
  const trial = useApiQuery(
    'POST /devices/bulk',
    { body: { ...body, dryRun: true } },
    { enabled: isAsked && !save.isPending, gcTime: 0 },
  );
  const result = isAsked ? trial.data : undefined;
  const count = result ? result.updated - result.unchanged : 0;
  const error = save.error ?? trial.error;
  const shared = {
    data: known,
    placeholder: 'Type a tag, then Enter',
    maxLength: 100,
    maxTags: 200,
    openOnFocus: false,
  };
  return (
    <Modal opened title="Tag devices" size={480} closeOnClickOutside={false} onClose={onClose}>
      <Stack gap="sm">
        <TagsInput {...shared} label="Add tags" data-autofocus value={addTags} onChange={setAdded} />
        <TagsInput
          {...shared}
          label="Remove tags"
          value={removeTags}
          onChange={setRemoved}
          error={clash && `“${clash}” cannot be both added and removed`}
        />
        {result?.warnings.map((warning) => (
          <Alert key={warning} color="yellow" py={8}>
            {warning}
          </Alert>
        ))}
        {error && <Alert color="red">{errorMessage(error)}</Alert>}
        <Text size="sm" role="status" mih="1lh">
          {result ? forecast(result) : trial.isFetching && 'Counting…'}
        </Text>
        <Group justify="flex-end" gap="xs">
          <Button variant="default" onClick={onClose}>
            Cancel
          </Button>
          <Button disabled={count === 0} loading={save.isPending} onClick={() => save.mutate({ body })}>
            Change {count > 0 ? plural(count, 'device') : 'devices'}
          </Button>
        </Group>
      </Stack>
    </Modal>
  );
}
