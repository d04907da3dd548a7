'use client';
import { Anchor, List } from '@mantine/core';
import { modals } from '@mantine/modals';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { useAppHref } from '@/lib/client/app-context';
import { useApiQuery } from '@/lib/client/queries';

/** What stands in the way of deleting a campaign or a segment. */
export function UsesList({ kind, id }: { kind: 'campaign' | 'segment'; id: string }): ReactNode {
  const href = useAppHref();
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
            <Anchor
              component={Link}
              prefetch={false}
              size="sm"
              href={href(`/${use.kind}s`, { [use.kind]: use.id })}
              onClick={() => modals.closeAll()}
            >
              {use.name}
            </Anchor>
          </List.Item>
        ))}
      </List>
    </>
  );
}
