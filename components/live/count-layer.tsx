'use client';
import { useMantineTheme } from '@mantine/core';
import { type ReactNode, useEffect, useMemo, useState } from 'react';
import type { Tallies } from '@/lib/client/live-counts';
import { longitudeNear } from '@/lib/geo/sphere';
import type { LiveZone } from '@/lib/model/live';
import { useMap, useMapEvent } from '../map/map-context';
import type { MapZone } from '../map/zone-features';
import { ZoneLayer } from '../map/zone-layer';
import { Bubble, type BubbleActions } from './bubble';
import { byUrgency, colorOf, countOf } from './crowding';
import { placeBubbles } from './place-bubbles';
import { useCalm } from './use-calm';

/** Past this many zones, the map is recoloured and the bubbles rearranged less often. */
const MANY_ZONES = 1_000;

interface Props extends BubbleActions {
  /** Those on the chosen floor. */
  zones: readonly LiveZone[];
  shapes: readonly MapZone[] | undefined;
  tallies: Tallies;
  selectedId?: string | null;
  /** How large the bubbles' style sheet draws them. */
  scale?: number;
  /** Crossings are counted only for today, so a replay leaves them out. */
  withCrossings?: boolean;
}

/** The zones, coloured by how full they are, under their count bubbles. */
export function CountLayer(props: Props): ReactNode {
  const { zones, shapes, tallies, selectedId, scale = 1, withCrossings = true, onSelect, onMove } = props;
  const { map } = useMap();
  const theme = useMantineTheme();
  const calm = useCalm(tallies, zones.length > MANY_ZONES ? 3_000 : 300);
  const [view, setView] = useState(() => map.getBounds());
  useMapEvent('moveend', () => setView(map.getBounds()));
  // The camera may have fitted the zones before this began to listen.
  useEffect(() => setView(map.getBounds()), [map, zones]);

  const colors = useMemo(() => {
    const filled = zones.filter((zone) => zone.capacity && countOf(calm, zone) > 0);
    return new Map(
      filled.map((zone) => [zone.id, theme.colors[colorOf(zone, countOf(calm, zone))]?.[5] ?? '']),
    );
  }, [zones, calm, theme]);

  const placed = useMemo(() => {
    const near = (lon: number): number => longitudeNear(lon, (view.getWest() + view.getEast()) / 2);
    const [[west, south], [east, north]] = view.toArray();
    const inView = zones.filter(({ bubble, hasOccupancy }) => {
      const [lon, lat] = bubble ? [near(bubble[0]), bubble[1]] : [NaN, NaN];
      return lon >= west && lon <= east && lat >= south && lat <= north && (hasOccupancy || withCrossings);
    });
    const ranked = [
      ...inView.filter(({ id }) => id === selectedId),
      ...byUrgency(inView, calm).slice(0, MANY_ZONES),
    ];
    return placeBubbles(
      ranked,
      ({ bubble }) => bubble && map.project([near(bubble[0]), bubble[1]]),
      scale,
    ).sort(
      // A steady order, so that a bubble that is being dragged is never moved in the page.
      (a, b) => Number(a.zone.id) - Number(b.zone.id),
    );
  }, [map, view, zones, calm, selectedId, scale, withCrossings]);

  const selectedIds = useMemo(() => (selectedId ? [selectedId] : []), [selectedId]);
  const enabled = useMemo(() => shapes?.filter((zone) => zone.enabled !== false), [shapes]);
  return (
    <>
      <ZoneLayer
        zones={enabled}
        colors={colors}
        selectedIds={selectedIds}
        onSelect={onSelect}
        labels={false}
        muted
      />
      {placed.map(({ zone, ...room }) => {
        const [, count = 0, , , , across = 0, back = 0] = tallies.get(zone.id) ?? [];
        const figures = zone.hasOccupancy ? { count } : { count: across, back };
        return (
          <Bubble
            key={zone.id}
            zone={zone}
            {...figures}
            {...room}
            isSelected={zone.id === selectedId}
            onSelect={onSelect}
            onMove={onMove}
          />
        );
      })}
    </>
  );
}
