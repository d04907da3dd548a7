'use client';
import { Button, Modal, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { CopyField } from './copy-field';

export interface ShownOnce {
  title: string;
  note: string;
  label: string;
  value: string;
}

/** Shows a key or a link that cannot be seen again, so only its own button closes it. */
export function ShownOnceDialog({
  title,
  note,
  label,
  value,
  onClose,
  children,
}: ShownOnce & { onClose: () => void; children?: ReactNode }): ReactNode {
  return (
    <Modal opened onClose={() => {}} withCloseButton={false} title={title} size={540}>
      <Stack>
        {children}
        <Text size="sm">{note}</Text>
        <CopyField label={label} value={value} />
        <Button onClick={onClose} ml="auto">
          Done
        </Button>
      </Stack>
    </Modal>
  );
}
