'use client';
import { Menu, Table } from '@mantine/core';
import type { ReactNode } from 'react';
import { useApp } from '@/lib/client/app-context';
import { formatAgo, formatDate, formatTime } from '@/lib/client/format';
import { useApiMutation } from '@/lib/client/queries';
import type { Key } from '@/lib/model/key';
import { STANDING_NAMES } from '@/lib/model/permissions';
import { confirmAction } from '../ui/confirm';
import { CopyField } from '../ui/copy-field';
import { Expiry, hasExpired } from '../ui/expiry';
import { MoreMenu } from '../ui/more-menu';
import { notifyDone } from '../ui/notify';
import { NameCell } from '../ui/plain-table';

export const KEY_COLUMNS = { Name: undefined, Key: 220, 'Last used': 130, Expires: 120 };

export function KeyRow({
  of,
  onRotate,
  onRename,
}: {
  of: Key;
  onRotate: () => void;
  onRename: () => void;
}): ReactNode {
  const { timeZone } = useApp();
  const { id, name, kind, shown, createdAt, lastUsedAt, expiresAt } = of;
  const revoke = useApiMutation('DELETE /keys/{id}', { onSuccess: () => notifyDone(`Revoked ${name}`) });
  const lastUse = lastUsedAt ? `It was last used ${formatAgo(lastUsedAt)}.` : 'It has never been used.';
  const askToRevoke = (): void =>
    confirmAction({
      title: `Revoke ${name}?`,
      message: `Whatever uses this key is turned away at once, and its open streams are closed. ${lastUse}`,
      confirmLabel: 'Revoke',
      color: 'red',
      onConfirm: () => revoke.mutateAsync({ params: { id } }),
    });
  return (
    <Table.Tr>
      <NameCell
        name={name}
        detail={`${name === STANDING_NAMES[kind] ? '' : `${STANDING_NAMES[kind]} · `}Made ${formatDate(createdAt, timeZone)}`}
      />
      <Table.Td ff="monospace" fz="xs">
        {kind === 'public' && !hasExpired(expiresAt) ? (
          <CopyField
            size="xs"
            label={name}
            labelProps={{ display: 'none' }}
            aria-label={name}
            value={shown}
          />
        ) : (
          shown.replace(/^(\w{6})\w+(\w{4})$/, '$1…$2')
        )}
      </Table.Td>
      <Table.Td title={lastUsedAt ? formatTime(lastUsedAt, timeZone) : undefined}>
        {lastUsedAt ? formatAgo(lastUsedAt) : 'Never'}
      </Table.Td>
      <Table.Td>
        <Expiry time={expiresAt} />
      </Table.Td>
      <Table.Td>
        <MoreMenu label={`Actions for ${name}`}>
          <Menu.Item onClick={onRotate}>Rotate</Menu.Item>
          <Menu.Item onClick={onRename}>Rename</Menu.Item>
          <Menu.Item color="red" onClick={askToRevoke}>
            Revoke
          </Menu.Item>
        </MoreMenu>
      </Table.Td>
    </Table.Tr>
  );
}
