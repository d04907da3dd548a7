'use client';
import type { ReactNode } from 'react';
import { ErrorState } from '@/components/ui/list-states';
import { Page } from '@/components/ui/page';

export default function PageError({ error }: { error: Error }): ReactNode {
  return (
    <Page title="Something went wrong">
      <ErrorState title="This page could not be shown" error={error} onRetry={() => location.reload()} />
    </Page>
  );
}
