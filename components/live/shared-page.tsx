'use client';
import { ActionIcon, Center, Text } from '@mantine/core';
import { IconLinkOff, IconMaximize } from '@tabler/icons-react';
import { useQuery } from '@tanstack/react-query';
import { useQueryState } from 'nuqs';
import type { ReactNode } from 'react';
import { ApiError, api, urlOf } from '@/lib/client/api';
import { useLiveCounts } from '@/lib/client/live-counts';
import type { SharedView } from '@/lib/model/live';
import { FloorSwitcher } from '../map/floor-switcher';
import { Splash } from '../shell/splash';
import { DocumentTitle } from '../ui/document-title';
import { Empty } from '../ui/list-states';
import { setFullScreen } from './full-screen';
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

/** What a share link opens. Nobody is signed in here. */
export function SharedPage(): ReactNode {
  const token = useQueryState('token')[0] ?? '';
  const view = useQuery({
    queryKey: ['shared', token],
    queryFn: ({ signal }) => api('GET /shared/{token}', { params: { token }, signal }),
    refetchOnWindowFocus: false,
    // A screen on a wall has nobody to press "Try again".
    refetchInterval: ({ state }) => state.error !== null && !isRevoked(state.error) && 5_000,
  });
  if (isRevoked(view.error)) {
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
  return view.data ? (
    <SharedWall token={token} view={view.data} onEdited={() => void view.refetch()} />
  ) : (
    <Splash query={view} />
  );
}

function isRevoked(error: unknown): boolean {
  return error instanceof ApiError && error.status === 404;
}
