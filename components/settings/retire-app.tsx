'use client';
import { Button, Group, Text } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import type { ReactNode } from 'react';
import * as z from 'zod';
import { useApp, useCan } from '@/lib/client/app-context';
import { useApi, useApiMutation } from '@/lib/client/queries';
import { confirmAction } from '../ui/confirm';
import { TextField } from '../ui/fields';
import { FormDialog } from '../ui/form-dialog';
import { notifyDone, notifyError } from '../ui/notify';
import { SettingGroup } from '../ui/setting-group';
import { confirmLeave } from '../ui/unsaved-guard';

const ARCHIVING =
  'An archived app accepts no positions. Its data can still be read, until retention removes it.';

export function ArchiveApp(): ReactNode {
  const { name, archived } = useApp();
  const update = useApiMutation('PATCH /', {
    onSuccess: (app) => notifyDone(app.archived ? `Archived ${name}` : `${name} is back in use`),
  });
  const archive = (): void =>
    confirmAction({
      title: `Archive ${name}?`,
      message: `${ARCHIVING} You can bring it back at any time.`,
      confirmLabel: 'Archive',
      onConfirm: () => update.mutateAsync({ body: { archived: true } }),
    });
  const bringBack = (): void => update.mutate({ body: { archived: false } }, { onError: notifyError });
  return (
    <SettingGroup title="Archive" description={ARCHIVING}>
      <Group>
        <Button variant="default" onClick={archived ? bringBack : archive}>
          {archived ? 'Bring app back' : 'Archive app'}
        </Button>
      </Group>
    </SettingGroup>
  );
}

export function DeleteApp(): ReactNode {
  const { name } = useApp();
  const call = useApi();
  const [isAsking, dialog] = useDisclosure();
  if (!useCan('server:manage')) return null;
  return (
    <SettingGroup title="Delete" description="Removes the app and everything in it, for good.">
      <Group>
        <Button color="red" variant="light" onClick={() => confirmLeave(dialog.open)}>
          Delete app
        </Button>
      </Group>
      {isAsking && (
        <FormDialog
          title={`Delete ${name}?`}
          schema={z.object({ confirm: z.literal(name, 'That is not the app’s name') })}
          defaultValues={{ confirm: '' }}
          submitLabel="Delete for good"
          color="red"
          onClose={dialog.close}
          onSubmit={(query) => call('DELETE /', { query }).then(() => location.assign('/overview'))}
        >
          <Text size="sm">
            Its zones, campaigns, devices, history and audit trail are deleted, and its keys stop working.
            Only a backup can bring them back.
          </Text>
          <TextField
            name="confirm"
            label="Type the app’s name to confirm"
            autoComplete="off"
            data-autofocus
          />
        </FormDialog>
      )}
    </SettingGroup>
  );
}
