'use client';
import { Menu } from '@mantine/core';
import { IconDownload, IconEraser } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { useCan } from '@/lib/client/app-context';
import { useApiMutation, useApiUrl } from '@/lib/client/queries';
import type { KnownDevice } from '@/lib/model/device';
import { confirmAction } from '../ui/confirm';
import { MoreMenu } from '../ui/more-menu';
import { notifyDone } from '../ui/notify';

/** For answering someone who asks what is held on them, or asks to be forgotten. */
export function PrivacyMenu({ device, onErased }: { device: KnownDevice; onErased: () => void }): ReactNode {
  const params = { deviceId: device.deviceId };
  const name = device.alias || device.deviceId;
  const url = useApiUrl()('GET /devices/{deviceId}/export', { params });
  const erase = useApiMutation('DELETE /devices/{deviceId}', {
    onSuccess() {
      notifyDone(`Erased ${name}`);
      onErased();
    },
  });
  if (!useCan('app:manage')) return null;
  const ask = (): void =>
    confirmAction({
      title: `Erase ${name}?`,
      message:
        'Its positions, visits, messages, alerts, tags and properties are deleted for good. Backups keep them. If the device reports again, it starts as a new one.',
      confirmLabel: 'Erase',
      color: 'red',
      onConfirm: () => erase.mutateAsync({ params }),
    });
  return (
    <MoreMenu label="This device’s data">
      <Menu.Item component="a" href={url} download leftSection={<IconDownload size={15} />}>
        Download all its data
      </Menu.Item>
      <Menu.Item color="red" leftSection={<IconEraser size={15} />} onClick={ask}>
        Erase all its data
      </Menu.Item>
    </MoreMenu>
  );
}
