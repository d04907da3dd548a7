'use client';
import { IconLock } from '@tabler/icons-react';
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

/** For someone who has followed a link to making what their role cannot. */
export function CannotCreatePage({ kind, onBack }: { kind: string; onBack: () => void }): ReactNode {
  return (
    <Page title={`New ${kind}`} onBack={onBack}>
      <Empty
        icon={<IconLock />}
        title={`Your role cannot create ${kind}s`}
        description="Ask an admin if you need to."
      />
    </Page>
  );
}
