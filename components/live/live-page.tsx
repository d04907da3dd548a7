'use client';
import { Button, Modal } from '@mantine/core';
import { useQueryClient } from '@tanstack/react-query';
import { parseAsBoolean, useQueryState } from 'nuqs';
import { type ReactNode, useDeferredValue } from 'react';
import { useApp, useSession } from '@/lib/client/app-context';
import { useLiveCounts } from '@/lib/client/live-counts';
import { useAllPages, useApiQuery, useApiUrl, useInvalidate } from '@/lib/client/queries';
import { useZones } from '@/lib/client/zones';
import { useOpenIncidents } from '../incidents/incidents-provider';
import { AppFloors } from '../map/floor-switcher';
import { ControlRoom } from './control-room';
import type { NamedVenue } from './floor-names';
import { setFullScreen } from './full-screen';
import { Wall } from './wall';

const NO_VENUES: NamedVenue[] = [];

export function LivePage(): ReactNode {
  const [app, invalidate, queries] = [useApp(), useInvalidate(), useQueryClient()];
  const layout = useApiQuery('GET /live/zones', {}, { staleTime: 1_000 });
  const counts = useLiveCounts(useApiUrl()('GET /live/stream'), (kinds) => {
    void layout.refetch();
    // After a gap the shapes, which can be megabytes, are fetched only if they are due anyway.
    if (!kinds) void queries.refetchQueries({ queryKey: ['/zones'], type: 'active', stale: true });
    else void invalidate(...kinds.map((kind) => `/${kind}s`));
  });
  // The counts come first.
  const shapes = useDeferredValue(useZones({ enabled: layout.isFetched }).data);
  const venues = useAllPages('GET /venues').data ?? NO_VENUES;
  const incidents = useOpenIncidents();
  const { map } = useSession();
  const [isWall, setIsWall] = useQueryState('wall', parseAsBoolean.withDefault(false));
  const showWall = (isWanted: boolean): void => {
    void setIsWall(isWanted);
    setFullScreen(isWanted);
  };
  if (!isWall) return <ControlRoom {...{ layout, shapes, venues, counts }} onWall={() => showWall(true)} />;
  const leave = (
    <Button variant="default" size="xs" flex="none" onClick={() => showWall(false)}>
      Exit wall mode
    </Button>
  );
  return (
    <Modal.Root
      opened
      fullScreen
      radius={0}
      onClose={() => showWall(false)}
      transitionProps={{ duration: 0 }}
    >
      <Modal.Content aria-label="Wall mode">
        <Wall
          name={app.name}
          timeZone={app.timeZone}
          zones={layout.data?.items}
          shapes={shapes}
          map={map}
          floors={<AppFloors />}
          venues={venues}
          counts={counts}
          incidents={incidents}
          action={leave}
        />
      </Modal.Content>
    </Modal.Root>
  );
}
