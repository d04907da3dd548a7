'use client';
import { List } from '@mantine/core';
import type { ReactNode } from 'react';
import { useApiQuery } from '@/lib/client/queries';

/** What deleting a zone would affect. */
export function ZoneUses({ id }: { id: string }): ReactNode {
  const { data, isPending } = useApiQuery('GET /zones/{id}/uses', { params: { id } });
  const uses = data?.items ?? [];
  return (
    <>
      Visits to it will end. Its history is kept. {isPending && 'Checking what uses it…'}
      {data && uses.length === 0 && 'No campaign or segment names it.'}
      {uses.length > 0 && (
        <List size="sm" mt="xs">
          {uses.map(({ kind, id, name }) => (
            <List.Item key={kind + id}>
              The {kind} <b>{name}</b>{' '}
              {kind === 'campaign' ? 'will stop covering it.' : 'uses it, and must be changed first.'}
            </List.Item>
          ))}
        </List>
      )}
    </>
  );
}
