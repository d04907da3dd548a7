'use client';
import { Button, Menu } from '@mantine/core';
import type { ReactNode } from 'react';
import { useApiMutation } from '@/lib/client/queries';
import type { Webhook } from '@/lib/model/webhook';
import { confirmAction, confirmDelete } from '../ui/confirm';
import { MoreMenu } from '../ui/more-menu';
import { notifyDone, notifyError } from '../ui/notify';
import { answerOf } from './message-log';

interface Props {
  webhook: Webhook;
  onEdit: () => void;
  onSecret: (webhook: Webhook & { secret: string }) => void;
  onDeleted: () => void;
}

export function WebhookActions({
  webhook: { id, name, enabled },
  onEdit,
  onSecret,
  onDeleted,
}: Props): ReactNode {
  const params = { id };
  const update = useApiMutation('PATCH /webhooks/{id}', { onError: notifyError });
  const rotate = useApiMutation('POST /webhooks/{id}/secret', { onSuccess: onSecret });
  const remove = useApiMutation('DELETE /webhooks/{id}', { onSuccess: onDeleted });
  const test = useApiMutation('POST /webhooks/{id}/test', {
    onError: notifyError,
    onSuccess: ({ status, attempts }) =>
      status === 'delivered'
        ? notifyDone('The test was delivered')
        : notifyError(`The test failed. ${attempts.map(answerOf).join()}.`),
  });
  return (
    <>
      <Button variant="default" size="xs" loading={test.isPending} onClick={() => test.mutate({ params })}>
        Send a test
      </Button>
      <Button variant="default" size="xs" onClick={onEdit}>
        Edit
      </Button>
      <MoreMenu label={`More for ${name}`}>
        <Menu.Item onClick={() => update.mutate({ params, body: { enabled: !enabled } })}>
          {enabled ? 'Turn off' : 'Turn on'}
        </Menu.Item>
        <Menu.Item
          onClick={() =>
            confirmAction({
              title: 'Replace the signing secret?',
              message:
                'The old secret stops working at once. What the receiver refuses until it has the new one is tried again.',
              confirmLabel: 'Replace',
              onConfirm: () => rotate.mutateAsync({ params }),
            })
          }
        >
          Replace the secret
        </Menu.Item>
        <Menu.Item
          color="red"
          onClick={() =>
            confirmDelete({
              name,
              message: 'Its log goes too, and messages that are still waiting are never sent.',
              onConfirm: () => remove.mutateAsync({ params }),
            })
          }
        >
          Delete
        </Menu.Item>
      </MoreMenu>
    </>
  );
}
