'use client';
import { ActionIcon, Button, Tooltip } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { IconHistory, IconMaximize, IconShare } from '@tabler/icons-react';
import type { UseQueryResult } from '@tanstack/react-query';
import { useQueryState } from 'nuqs';
import { type ReactNode, useCallback, useDeferredValue, useMemo } from 'react';
import { useApp, useCan } from '@/lib/client/app-context';
import type { LiveCounts } from '@/lib/client/live-counts';
import { useApiMutation } from '@/lib/client/queries';
import type { Page } from '@/lib/model/common';
import type { LonLat } from '@/lib/model/fence';
import type { LiveZone } from '@/lib/model/live';
import { useIncidentsByZone } from '../incidents/by-zone';
import { useOpenIncidents } from '../incidents/incidents-provider';
import { OpenIncidents } from '../incidents/open-incidents';
import { MapView } from '../map/map-view';
import { Reveal } from '../map/reveal';
import type { MapZone } from '../map/zone-features';
import { QueryStates } from '../ui/list-states';
import { notifyError } from '../ui/notify';
import { onDemand } from '../ui/on-demand';
import { MapPage, Panel } from '../ui/page';
import classes from './control-room.module.css';
import { CountLayer } from './count-layer';
import { type NamedVenue, useFloorNames } from './floor-names';
import { LiveLists } from './live-lists';
import { Devices, Legend } from './map-extras';
import { readingOf } from './reading';
import { ShareDialog } from './share-dialog';
import { StaleNotice, StatusBadge } from './status-badge';
import { Totals } from './totals';
import { trustIn } from './trust';
import { useOverallFigures } from './use-calm';
import { useFloorZones } from './use-floor-zones';
import { lastHours, useReplay } from './use-replay';
import { ZoneCard } from './zone-card';

const ReplayBar = onDemand(() => import('./replay-bar').then((module) => module.ReplayBar));

interface Props {
  layout: UseQueryResult<Page<LiveZone>>;
  shapes: readonly MapZone[] | undefined;
  venues: readonly NamedVenue[];
  counts: LiveCounts;
  onWall: () => void;
}

function IconButton(props: { label: string; onClick: () => void; children: ReactNode }): ReactNode {
  return (
    <Tooltip label={props.label}>
      <ActionIcon size={30} variant="default" aria-label={props.label} onClick={props.onClick}>
        {props.children}
      </ActionIcon>
    </Tooltip>
  );
}

export function ControlRoom({ layout, shapes, venues, counts, onWall }: Props): ReactNode {
  const [{ timeZone }, mayMove, mayAlert] = [useApp(), useCan('zones:write'), useCan('alerts:write')];
  const all = layout.data?.items;
  const { zones, bounds } = useFloorZones(all);
  const zonesById = useMemo(() => new Map(all?.map((zone) => [zone.id, zone])), [all]);
  const [selectedId, select] = useQueryState('zone');
  const onSelect = useCallback((id: string) => void select(id), [select]);
  const selected = zonesById.get(selectedId ?? '');
  const [replay, setPeriod] = useReplay();
  const [isSharing, sharing] = useDisclosure();
  const { mutateAsync: saveBubble } = useApiMutation('PUT /live/zones/{id}/bubble');
  const moveBubble = useCallback(
    (id: string, position: LonLat | null) =>
      saveBubble({ params: { id }, body: { position } }).catch(notifyError),
    [saveBubble],
  );
  const open = useOpenIncidents();
  const [figures, incidents] = replay ? [replay.figures, replay.open] : [counts, open];
  const marks = { floors: useFloorNames(zones, venues), incidents: useIncidentsByZone(incidents.items) };
  const overall = useOverallFigures(counts, zones.length);
  const trust = useMemo(() => trustIn(overall, zones), [overall, zones]);
  const mapWaits = useDeferredValue(!layout.isFetched);

  const actions = (
    <>
      <Button
        size="xs"
        variant={replay ? 'filled' : 'default'}
        leftSection={!replay && <IconHistory size={15} />}
        onClick={() => setPeriod(replay ? null : lastHours(1))}
      >
        {replay ? 'Back to live' : 'Replay'}
      </Button>
      {mayAlert && (
        <IconButton label="Share" onClick={sharing.open}>
          <IconShare size={15} />
        </IconButton>
      )}
      <IconButton label="Wall mode" onClick={onWall}>
        <IconMaximize size={15} />
      </IconButton>
    </>
  );
  const panel = (
    <Panel title="Live" badge={<StatusBadge state={replay ? 'replay' : trust.state} />} actions={actions}>
      {!replay && <StaleNotice trust={trust} counts={counts} timeZone={timeZone} />}
      <OpenIncidents
        incidents={incidents}
        timeZone={timeZone}
        onSelect={onSelect}
        mayAcknowledge={mayAlert && !replay}
      />
      {!replay && <Totals venues={venues} zones={all} counts={counts} />}
      <QueryStates query={layout}>
        {() => (
          <LiveLists
            {...{ zones, zonesById, counts, figures, selectedId, onSelect, ...marks }}
            replayed={replay?.history}
          />
        )}
      </QueryStates>
      {selected && (
        <ZoneCard
          zone={selected}
          reading={readingOf(figures, selected)}
          counts={replay ? undefined : counts}
          replayed={replay?.history}
          replayedAt={replay?.time}
          onResetBubble={mayMove ? () => void moveBubble(selected.id, null) : undefined}
          onClose={() => select(null)}
        />
      )}
    </Panel>
  );
  return (
    <div className={classes.room}>
      <MapPage panel={panel} panelWidth={500}>
        <MapView bounds={bounds} waits={mapWaits} onClick={() => select(null)}>
          <CountLayer
            {...{ zones, shapes, figures, selectedId, onSelect, ...marks }}
            withCrossings={!replay}
            onMove={mayMove ? moveBubble : undefined}
          />
          <Reveal bounds={selected?.bounds ?? null} on={selectedId} onlyIfHidden={zones.length <= 500} />
          {replay ? (
            <ReplayBar replay={replay} onPeriod={setPeriod} />
          ) : (
            <Devices isLive={counts.status === 'live'} />
          )}
          {!replay && zones.length > 0 && <Legend zones={zones} figures={overall} />}
        </MapView>
      </MapPage>
      {isSharing && <ShareDialog onClose={sharing.close} />}
    </div>
  );
}
