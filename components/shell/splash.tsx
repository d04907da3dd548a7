'use client';
import { Center } from '@mantine/core';
import type { ReactNode } from 'react';
import { useBranding } from '@/lib/client/branding';
import { DocumentTitle } from '../ui/document-title';
import { ErrorState } from '../ui/list-states';

/** Fills the window until `query`, which everything else needs, has its answer. */
export function Splash({ query }: { query?: { error: unknown } }): ReactNode {
  const { name } = useBranding();
  return (
    <Center h="100dvh">
      <DocumentTitle />
      {query?.error ? (
        <ErrorState title={`${name} could not start`} error={query.error} onRetry={() => location.reload()} />
      ) : (
        <img src="/logo.svg" alt="Loading" width={36} height={36} />
      )}
    </Center>
  );
}
