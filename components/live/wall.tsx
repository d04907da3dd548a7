'use client';
import { Group, Text, Title } from '@mantine/core';
import { type ReactNode, useEffect, useMemo } from 'react';
import { formatClock } from '@/lib/client/format';
import type { LiveCounts } from '@/lib/client/live-counts';
import type { Bounds } from '@/lib/geo/path';
import type { LiveZone } from '@/lib/model/live';
import { useIncidentsByZone } from '../incidents/by-zone';
import type { ShownIncidents } from '../incidents/follow';
import { OpenIncidents } from '../incidents/open-incidents';
import { fitBounds } from '../map/camera';
import type { MapSettings } from '../map/library';
import { useMap, useMapEvent } from '../map/map-context';
import { BareMap } from '../map/map-view';
import type { MapZone } from '../map/zone-features';
import { DocumentTitle } from '../ui/document-title';
import { Letterhead } from '../ui/logo';
import { CountLayer } from './count-layer';
import { type NamedVenue, useFloorNames } from './floor-names';
import { StaleNotice, StatusBadge } from './status-badge';
import { Totals } from './totals';
import { trustIn } from './trust';
import { useOverallFigures } from './use-calm';
import { useFloorZones } from './use-floor-zones';
import { useNow } from './use-now';
import { WallList } from './wall-list';
import classes from './wall.module.css';

/** As `--scale` in the style sheet. */
const BUBBLE_SCALE = 1.35;

/** A wall is put on full screen, or turned, and then left alone. */
function FitOnResize({ bounds }: { bounds: Bounds | null }): null {
  const { map } = useMap();
  useMapEvent('resize', () => bounds && fitBounds(map, bounds));
  return null;
}

function Clock({ timeZone, counts }: Pick<Props, 'timeZone' | 'counts'>): ReactNode {
  const now = useNow(counts, 1_000);
  return (
    <Text size="lg" c="dimmed" ml="auto" flex="none" visibleFrom="sm">
      {formatClock(now, timeZone)}
    </Text>
  );
}

/** Asks the screen to stay on. Only a secure page may, and the browser lets go whenever the tab is hidden. */
function useWakeLock(isWanted: boolean): void {
  useEffect(() => {
    const lock = isWanted && 'wakeLock' in navigator ? navigator.wakeLock.request().catch(() => null) : null;
    return () => void lock?.then((held) => held?.release());
  }, [isWanted]);
}

interface Props {
  name: string;
  timeZone: string;
  zones: readonly LiveZone[] | undefined;
  shapes: readonly MapZone[] | undefined;
  map: MapSettings;
  /** The floor switcher, which also draws the plans. */
  floors: ReactNode;
  venues: readonly NamedVenue[];
  counts: LiveCounts;
  /** Only for staff. */
  incidents?: ShownIncidents;
  action: ReactNode;
}

/** The counts for a screen across the room: no devices, and nothing to click by accident. */
export function Wall(props: Props): ReactNode {
  const { name, timeZone, zones: all, shapes, map, floors, venues, counts, incidents, action } = props;
  const { zones, bounds } = useFloorZones(all);
  const marks = { floors: useFloorNames(zones, venues), incidents: useIncidentsByZone(incidents?.items) };
  const overall = useOverallFigures(counts, zones.length);
  const trust = useMemo(() => trustIn(overall, zones), [overall, zones]);
  useWakeLock(counts.status === 'live');
  return (
    <div className={classes.wall} data-wall>
      <DocumentTitle>{name}</DocumentTitle>
      <header className={classes.wallHeader}>
        <Group wrap="nowrap" gap="sm" px="lg" h={60}>
          <Letterhead height={30} mostWidth={160} maw="30%" flex="none" mr="sm" visibleFrom="xs" />
          <Title order={1} fz={24} lineClamp={1} mr={{ base: 'auto', sm: 0 }}>
            {name}
          </Title>
          <StatusBadge state={trust.state} />
          <Clock counts={counts} timeZone={timeZone} />
          {action}
        </Group>
        <StaleNotice trust={trust} counts={counts} timeZone={timeZone} />
      </header>
      <BareMap bounds={bounds} settings={map}>
        {floors}
        <FitOnResize bounds={bounds} />
        <CountLayer zones={zones} shapes={shapes} figures={counts} {...marks} scale={BUBBLE_SCALE} />
      </BareMap>
      <section className={classes.wallSide} aria-label="Counts" tabIndex={0}>
        {incidents && <OpenIncidents incidents={incidents} timeZone={timeZone} />}
        <Totals venues={venues} zones={all} counts={counts} />
        <WallList zones={zones} counts={counts} {...marks} />
      </section>
    </div>
  );
}
