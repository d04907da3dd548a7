'use client';
import { ActionIcon, Tooltip } from '@mantine/core';
import { IconCopy, IconHistory } from '@tabler/icons-react';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { useAppHref } from '@/lib/client/app-context';
import { confirmLeave } from '../ui/unsaved-guard';

export function ZoneActions({ id, onCopy }: { id: string; onCopy: () => void }): ReactNode {
  const history = useAppHref()('/settings/audit', { kind: 'zone', item: id });
  return (
    <>
      <Tooltip label="History of changes">
        <ActionIcon component={Link} prefetch={false} href={history} aria-label="History of changes">
          <IconHistory size={16} />
        </ActionIcon>
      </Tooltip>
      <Tooltip label="Duplicate zone">
        <ActionIcon aria-label="Duplicate zone" onClick={() => confirmLeave(onCopy)}>
          <IconCopy size={16} />
        </ActionIcon>
      </Tooltip>
    </>
  );
}
