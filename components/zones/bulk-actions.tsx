'use client';
import { Button, Group } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import type { ReactNode } from 'react';
import { plural } from '@/lib/client/format';
import { useApiMutation } from '@/lib/client/queries';
import type { Zone } from '@/lib/model/zone';
import { useNotifyUndoable } from '../imports/undo';
import { confirmDelete } from '../ui/confirm';
import { BulkEditDialog } from './bulk-edit-dialog';
import { ZoneUses } from './zone-uses';

export function BulkActions({ zones, onDone }: { zones: Zone[]; onDone: () => void }): ReactNode {
  const [editing, dialog] = useDisclosure();
  const notifyUndoable = useNotifyUndoable();
  const remove = useApiMutation('POST /zones/bulk', {
    invalidates: ['/zones', '/campaigns'],
    onSuccess({ count, importId }) {
      notifyUndoable(`Deleted ${plural(count, 'zone')}`, importId);
      onDone();
    },
  });
  const ids = zones.map(({ id }) => id);
  const only = zones.length === 1 ? zones[0] : undefined;

  function askToDelete(): void {
    confirmDelete({
      name: only?.name ?? plural(ids.length, 'zone'),
      message: only ? (
        <ZoneUses id={only.id} />
      ) : (
        'Campaigns will stop covering them, and visits to them will end. Their history is kept, and you can undo this.'
      ),
      onConfirm: () => remove.mutateAsync({ body: { ids, delete: true } }),
    });
  }

  return (
    <Group gap={6} wrap="nowrap">
      <Button size="compact-xs" h={26} px="xs" variant="default" onClick={dialog.open}>
        Edit
      </Button>
      <Button size="compact-xs" h={26} px="xs" variant="default" onClick={askToDelete}>
        Delete
      </Button>
      {editing && <BulkEditDialog zones={zones} onClose={dialog.close} />}
    </Group>
  );
}
