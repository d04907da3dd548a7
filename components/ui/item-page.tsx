'use client';
import type { ReactNode } from 'react';
import { Empty, ErrorState, Loading } from './list-states';
import { Page } from './page';

export function Waiting({ query }: { query: { error: unknown; refetch: () => unknown } }): ReactNode {
  return query.error ? <ErrorState error={query.error} onRetry={() => query.refetch()} /> : <Loading />;
}

export function MissingPage({ kind, onBack }: { kind: string; onBack: () => void }): ReactNode {
  return (
    <Page title="Not found" onBack={onBack}>
      <Empty title={`There is no such ${kind}`} description="It may have been deleted." />
    </Page>
  );
}
