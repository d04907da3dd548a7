'use client';
import { Button, EmptyState, Skeleton, Stack } from '@mantine/core';
import { IconAlertTriangle, IconSearch } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { errorMessage } from '@/lib/client/errors';

export function Loading({ rows = 5 }: { rows?: number }): ReactNode {
  return (
    <Stack gap="sm" p="md" role="status" aria-label="Loading">
      {Array.from({ length: rows }, (_, row) => (
        <Skeleton key={row} height={32} opacity={0.7 - (0.5 * row) / rows} />
      ))}
    </Stack>
  );
}

interface EmptyProps {
  icon?: ReactNode;
  title: ReactNode;
  description?: ReactNode;
  /** Buttons for the next step. */
  children?: ReactNode;
}

export function Empty({ children, ...content }: EmptyProps): ReactNode {
  return (
    <EmptyState size="sm" withIndicatorBackground px="lg" py={48} maw={440} mx="auto" {...content}>
      {children && <EmptyState.Actions mt="xs">{children}</EmptyState.Actions>}
    </EmptyState>
  );
}

export function NoMatches({ onClear }: { onClear: () => void }): ReactNode {
  return (
    <Empty icon={<IconSearch />} title="Nothing matches" description="Try other words or fewer filters.">
      <Button variant="default" size="xs" onClick={onClear}>
        Clear search
      </Button>
    </Empty>
  );
}

export function ErrorState(props: { title?: string; error: unknown; onRetry: () => void }): ReactNode {
  const { title = 'This could not be loaded', error, onRetry } = props;
  return (
    <div role="alert">
      <Empty icon={<IconAlertTriangle />} title={title} description={errorMessage(error)}>
        <Button variant="default" size="xs" onClick={onRetry}>
          Try again
        </Button>
      </Empty>
    </div>
  );
}

interface QueryStatesProps<Data> {
  query: { data: Data | undefined; error: unknown; refetch: () => unknown };
  /** Shown in place of the children when the data is an empty array. */
  empty?: ReactNode;
  children: (data: Data) => ReactNode;
}

/** The loading, error and empty states of a query. Data already on screen stays when a refresh fails. */
export function QueryStates<Data>({ query, empty, children }: QueryStatesProps<Data>): ReactNode {
  if (query.data === undefined) {
    return query.error ? <ErrorState error={query.error} onRetry={() => query.refetch()} /> : <Loading />;
  }
  return empty && Array.isArray(query.data) && query.data.length === 0 ? empty : children(query.data);
}

interface LoadMoreProps {
  list: { hasNextPage: boolean; isFetchingNextPage: boolean; fetchNextPage: () => unknown };
}

export function LoadMore({ list }: LoadMoreProps): ReactNode {
  if (!list.hasNextPage) return null;
  return (
    <Stack align="center" p="md">
      <Button
        variant="default"
        size="xs"
        loading={list.isFetchingNextPage}
        onClick={() => list.fetchNextPage()}
      >
        Show more
      </Button>
    </Stack>
  );
}
