'use client';
import { ActionIcon, Center, Text } from '@mantine/core';
import { IconLinkOff, IconMaximize } from '@tabler/icons-react';
import { useQuery } from '@tanstack/react-query';
import { useQueryState } from 'nuqs';
import type { ReactNode } from 'react';
import { ApiError, api, urlOf } from '@/lib/client/api';
import { useLiveCounts } from '@/lib/client/live-counts';
import type { SharedView } from '@/lib/model/share-link';
import { FloorSwitcher } from '../map/floor-switcher';
import { Splash } from '../shell/splash';
import { DocumentTitle } from '../ui/document-title';
import { Empty } from '../ui/list-states';
import { setFullScreen } from './full-screen';
import { SharedList } from './shared-list';
import { Wall } from './wall';

function SharedWall({
  token,
  view,
  onEdited,
}: {
  token: string;
  view: SharedView;
  onEdited: () => void;
}): ReactNode {
  const counts = useLiveCounts(urlOf('GET /shared/{token}/stream', { params: { token } }), onEdited);
  const planUrl = (id: string, level?: number): string =>
    urlOf('GET /shared/{token}/plan-files/{id}', { params: { token, id }, query: { level } });
  const floors = <FloorSwitcher venues={view.venues} planUrl={planUrl} />;
  const action = (
    <ActionIcon aria-label="Full screen" onClick={() => setFullScreen(!document.fullscreenElement)}>
      <IconMaximize size={18} />
    </ActionIcon>
  );
  return <Wall {...view} shapes={view.zones} floors={floors} counts={counts} action={action} />;
}

function Revoked(): ReactNode {
  return (
    <Center h="100dvh">
      <DocumentTitle />
      <Empty
        icon={<IconLinkOff />}
        title={
          <Text component="h1" inherit>
            This link does not work
          </Text>
        }
        description="It may have been revoked. Ask whoever sent it for a new one."
      />
    </Center>
  );
}

const LIST_EVERY_MS = 10_000;

/** It asks again rather than hold a stream open, since any number of people may be looking at it. */
function ListPage({ token }: { token: string }): ReactNode {
  const status = useQuery({
    queryKey: ['shared status', token],
    // A request that hangs must not leave the last answer standing as the present.
    queryFn: () =>
      api('GET /shared/{token}/status', { params: { token }, signal: AbortSignal.timeout(LIST_EVERY_MS) }),
    refetchInterval: ({ state }) => !isRevoked(state.error) && LIST_EVERY_MS,
  });
  if (isRevoked(status.error)) return <Revoked />;
  return status.data ? (
    <SharedList status={status.data} isCutOff={status.isError} />
  ) : (
    <Splash query={status} />
  );
}

function MapPage({ token }: { token: string }): ReactNode {
  const view = useQuery({
    queryKey: ['shared', token],
    queryFn: ({ signal }) => api('GET /shared/{token}', { params: { token }, signal }),
    refetchOnWindowFocus: false,
    // A screen on a wall has nobody to press "Try again".
    refetchInterval: ({ state }) => state.error !== null && !isRevoked(state.error) && 5_000,
  });
  if (isRevoked(view.error)) return <Revoked />;
  if (!view.data) return <Splash query={view} />;
  if (view.data.shows === 'words') return <ListPage token={token} />;
  return <SharedWall token={token} view={view.data} onEdited={() => void view.refetch()} />;
}

/** What a share link opens. Nobody is signed in here. */
export function SharedPage(): ReactNode {
  const token = useQueryState('token')[0] ?? '';
  return useQueryState('view')[0] === 'list' ? <ListPage token={token} /> : <MapPage token={token} />;
}

function isRevoked(error: unknown): boolean {
  return error instanceof ApiError && error.status === 404;
}
