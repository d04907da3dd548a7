'use client';
import { List } from '@mantine/core';
import { modals } from '@mantine/modals';
import type { ReactNode } from 'react';
import { useApiQuery } from '@/lib/client/queries';
import { ItemLink } from '../ui/item-link';

/** What stands in the way of deleting a campaign or a segment. */
export function UsesList({ kind, id }: { kind: 'campaign' | 'segment'; id: string }): ReactNode {
  const { data, isPending } = useApiQuery(`GET /${kind}s/{id}/uses`, { params: { id } });
  if (isPending) return 'Checking what uses it…';
  if (!data?.items.length) return data && 'No campaign or segment uses it.';
  return (
    <>
      It must first be removed from:
      <List size="sm" mt="xs">
        {data.items.map((use) => (
          <List.Item key={use.kind + use.id}>
            The {use.kind}{' '}
            <ItemLink
              kind={use.kind}
              id={use.id}
              fw={600}
              underline="always"
              onClick={() => modals.closeAll()}
            >
              {use.name}
            </ItemLink>
          </List.Item>
        ))}
      </List>
    </>
  );
}
