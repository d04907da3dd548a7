'use client';
import { Group, Progress, Text, Title } from '@mantine/core';
import { useInterval } from '@mantine/hooks';
import { type ReactNode, useEffect, useMemo, useState } from 'react';
import { formatClock, formatCount } from '@/lib/client/format';
import type { LiveCounts } from '@/lib/client/live-counts';
import type { Bounds } from '@/lib/geo/path';
import type { LiveZone } from '@/lib/model/live';
import { fitBounds } from '../map/camera';
import type { MapSettings } from '../map/library';
import { useMap, useMapEvent } from '../map/map-context';
import { BareMap } from '../map/map-view';
import type { MapZone } from '../map/zone-features';
import { DocumentTitle } from '../ui/document-title';
import { CountLayer } from './count-layer';
import { byUrgency, colorOf, countOf, percentOf, shareOf } from './crowding';
import classes from './live.module.css';
import { StaleNotice, StatusBadge } from './status-badge';
import { useCalm } from './use-calm';
import { useFloorZones } from './use-floor-zones';

const MOST_LISTED = 20;

/** As `--scale` in the style sheet. */
const BUBBLE_SCALE = 1.35;

/** A wall is put on full screen, or turned, and then left alone. */
function FitOnResize({ bounds }: { bounds: Bounds | null }): null {
  const { map } = useMap();
  useMapEvent('resize', () => bounds && fitBounds(map, bounds));
  return null;
}

function Clock({ timeZone }: { timeZone: string }): ReactNode {
  const [now, setNow] = useState(Date.now);
  useInterval(() => setNow(Date.now()), 1_000, { autoInvoke: true });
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
  counts: LiveCounts;
  action: ReactNode;
}

/** The counts for a screen across the room: no devices, and nothing to click by accident. */
export function Wall({ name, timeZone, zones: all, shapes, map, floors, counts, action }: Props): ReactNode {
  const { zones, bounds } = useFloorZones(all);
  const { tallies, status } = counts;
  const calm = useCalm(tallies, 3_000);
  const listed = useMemo(
    () =>
      byUrgency(
        zones.filter((zone) => zone.hasOccupancy),
        calm,
      ).slice(0, MOST_LISTED),
    [zones, calm],
  );
  useWakeLock(status === 'live');
  return (
    <div className={classes.wall} data-status={status}>
      <DocumentTitle>{name}</DocumentTitle>
      <header className={classes.wallHeader}>
        <Group wrap="nowrap" gap="sm" px="lg" h={60}>
          <Title order={1} fz={24} lineClamp={1} mr={{ base: 'auto', sm: 0 }}>
            {name}
          </Title>
          <StatusBadge status={status} />
          <Clock timeZone={timeZone} />
          {action}
        </Group>
        <StaleNotice counts={counts} timeZone={timeZone} />
      </header>
      <BareMap bounds={bounds} settings={map}>
        {floors}
        <FitOnResize bounds={bounds} />
        <CountLayer zones={zones} shapes={shapes} tallies={tallies} scale={BUBBLE_SCALE} />
      </BareMap>
      <ol className={classes.wallList} aria-label="Busiest zones" tabIndex={0}>
        {listed.map((zone) => {
          const count = countOf(tallies, zone);
          const share = shareOf(zone, count);
          return (
            <li key={zone.id}>
              <Group wrap="nowrap" gap="sm" align="baseline">
                <Text fz={18} fw={500} flex={1} truncate>
                  {zone.name}
                </Text>
                <Text fz={16} c="dimmed">
                  {percentOf(zone, count)}
                </Text>
                <Text fz={28} fw={600} lh={1.2}>
                  {formatCount(count)}
                </Text>
              </Group>
              {share !== null && (
                <Progress
                  mt={6}
                  value={Math.min(100, 100 * share)}
                  color={`${colorOf(zone, count)}.5`}
                  aria-label={`${zone.name}: share of capacity`}
                />
              )}
            </li>
          );
        })}
      </ol>
    </div>
  );
}
