'use client';
import { Anchor, Button, Group, Text } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import type { ReactNode } from 'react';
import { formatCount, plural } from '@/lib/client/format';
import type { DeviceBulkResult } from '@/lib/model/device-import';
import { useNotifyUndoable } from '../imports/undo';
import { TagDialog } from './tag-dialog';
import type { DeviceSelection } from './use-device-selection';

interface Props {
  selection: DeviceSelection;
  /** The search that the list shows. */
  q: string;
  /** The list has devices that are not loaded yet. */
  hasMore: boolean;
  knownTags: string[];
}

export function SelectionBar({ selection, q, hasMore, knownTags }: Props): ReactNode {
  const [isTagging, dialog] = useDisclosure();
  const notifyUndoable = useNotifyUndoable();
  const { ids, isEveryMatch } = selection;
  const every = q ? 'every device that matches' : 'every device';

  function finish({ importId, updated, unchanged }: DeviceBulkResult): void {
    if (importId) notifyUndoable(`Changed the tags of ${plural(updated - unchanged, 'device')}`, importId);
    selection.set([]);
    dialog.close();
  }

  if (ids.size === 0 && !isTagging) return null;
  return (
    <Group gap="sm">
      <Text size="sm" fw={500} role="status">
        {isEveryMatch ? `Selected ${every}` : `${formatCount(ids.size)} selected`}
      </Text>
      {hasMore && !isEveryMatch && (
        <Anchor component="button" size="sm" onClick={selection.takeEveryMatch}>
          Select {every}
        </Anchor>
      )}
      <Button size="xs" variant="default" onClick={dialog.open}>
        Tag
      </Button>
      <Button size="xs" variant="subtle" onClick={() => selection.set([])}>
        Clear
      </Button>
      {isTagging && (
        <TagDialog
          selection={isEveryMatch ? { matching: { q } } : { ids: [...ids] }}
          known={knownTags}
          onDone={finish}
          onClose={dialog.close}
        />
      )}
    </Group>
  );
}
