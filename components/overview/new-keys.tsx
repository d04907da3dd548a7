'use client';
import { Button, SimpleGrid } from '@mantine/core';
import { type QueryClient, skipToken, useQuery, useQueryClient } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useApp } from '@/lib/client/app-context';
import type { CreatedApp } from '@/lib/model/app';
import { ReportCard } from '../insights/report';
import { KEY_USES } from '../keys/key-uses';
import { CopyField } from '../ui/copy-field';

const keyOf = (appId: string): string[] => ['new keys', appId];

/** Holds a new app's keys for its overview, in this page's memory alone. */
export function holdNewKeys(queries: QueryClient, app: CreatedApp): void {
  queries.setQueryDefaults(keyOf(app.id), { gcTime: Infinity });
  queries.setQueryData(keyOf(app.id), app);
}

export function NewKeysCard(): ReactNode {
  const [queries, queryKey] = [useQueryClient(), keyOf(useApp().id)];
  const app = useQuery<CreatedApp | null>({ queryKey, queryFn: skipToken }).data;
  if (!app) return null;
  return (
    <ReportCard
      wide
      title="Keys for your developer"
      about="You need none of these to get started. They go when you reload the page, and you can make new ones in Settings."
      action={
        <Button variant="default" size="xs" onClick={() => queries.setQueryData(queryKey, null)}>
          Done
        </Button>
      }
    >
      <SimpleGrid cols={{ base: 1, sm: 2 }}>
        <CopyField label="App id" value={app.id} />
        <CopyField label="Public key" value={app.publicKey} description={KEY_USES.public} />
        <CopyField label="Secret key" value={app.secretKey} description={KEY_USES.secret} />
        <CopyField label="Read-only key" value={app.readKey} description={KEY_USES.read} />
      </SimpleGrid>
    </ReportCard>
  );
}
