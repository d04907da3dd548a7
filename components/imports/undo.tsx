'use client';
import { Button, Group, Stack, Text } from '@mantine/core';
import { modals } from '@mantine/modals';
import { notifications } from '@mantine/notifications';
import { formatCount } from '@/lib/client/format';
import { useApi, useInvalidate } from '@/lib/client/queries';
import type { UndoResult } from '@/lib/model/undo';
import { notifyDone, notifyError } from '../ui/notify';
import { DetailList } from './detail-list';

const OFFERED_MS = 20_000;

function report({ removed, restored, kept }: UndoResult): void {
  const parts = [
    removed && `${formatCount(removed)} removed`,
    restored && `${formatCount(restored)} put back`,
  ];
  const done = parts.filter(Boolean).join(', ') || 'nothing was changed';
  if (kept.length === 0) return notifyDone(`Undone: ${done}`);
  const items = kept.map(({ kind, name, reason }) => ({
    title: name ?? `A deleted ${kind}`,
    detail: reason,
  }));
  modals.open({
    title: 'Not everything was undone',
    size: 620,
    children: (
      <Stack gap="xs" mx={-16} h={Math.min(440, 56 + 52 * kept.length)}>
        <Text size="sm" px={16}>
          Undone: {done}. What follows was left, so that no later work is lost.
        </Text>
        <DetailList label="Not undone" items={items} />
      </Stack>
    ),
  });
}

/** Undoes an import or a bulk edit, and says what came of it. It still works once its page has gone. */
export function useUndo(): (importId: string) => Promise<void> {
  const [call, invalidate] = [useApi(), useInvalidate()];
  return async (importId) => {
    const result = await call('POST /imports/{importId}/undo', { params: { importId } });
    await invalidate('/imports', '/zones', '/beacons', '/venues', '/campaigns', '/devices', '/segments');
    report(result);
  };
}

/** Says that something is done, with a button that undoes it. */
export function useNotifyUndoable(): (message: string, importId: string) => void {
  const undoImport = useUndo();
  return (message, importId) => {
    const id = `undo ${importId}`;
    async function undo(): Promise<void> {
      notifications.update({ id, message: 'Undoing…', loading: true, autoClose: false });
      await undoImport(importId).catch(notifyError);
      notifications.hide(id);
    }
    const offer = (
      <Group gap="xs" wrap="nowrap" justify="space-between">
        <span>{message}</span>
        <Button size="compact-xs" variant="default" flex="none" onClick={() => void undo()}>
          Undo
        </Button>
      </Group>
    );
    notifications.show({ id, message: offer, color: 'green', role: 'status', autoClose: OFFERED_MS });
  };
}
