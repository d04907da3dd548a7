'use client';
import { Badge } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useApp, useCan } from '@/lib/client/app-context';
import { Page } from '../ui/page';
import { AppForm } from './app-form';
import { ArchiveApp, DeleteApp } from './retire-app';
import { SECTION_WIDTH } from './sections';

export function GeneralPage(): ReactNode {
  const app = useApp();
  const canManage = useCan('app:manage');
  const [opened, reopen] = useState(app);
  return (
    <Page
      title="General"
      badge={app.archived && <Badge color="yellow">Archived</Badge>}
      description={
        canManage ? `How ${app.name} behaves, and what it keeps.` : 'Only an admin can change these.'
      }
      width={SECTION_WIDTH}
    >
      <AppForm key={opened.version} opened={opened} onReopen={reopen} />
      {canManage && <ArchiveApp />}
      <DeleteApp />
    </Page>
  );
}
