'use client';
import { useMantineTheme } from '@mantine/core';
import { type ReactNode, useCallback, useEffect, useMemo, useState } from 'react';
import { longitudeNear } from '@/lib/geo/sphere';
import type { LonLat } from '@/lib/model/fence';
import type { LiveZone } from '@/lib/model/live';
import type { ZoneIncidents } from '../incidents/by-zone';
import { useMap, useMapEvent } from '../map/map-context';
import type { MapZone } from '../map/zone-features';
import { ZoneLayer } from '../map/zone-layer';
import { Bubble, type BubbleActions } from './bubble';
import { faceOf } from './bubble-face';
import { byUrgency, colorOf, peopleIn } from './crowding';
import type { FloorNames } from './floor-names';
import { type WantedBubble, isNearBubble, placeBubbles } from './place-bubbles';
import { type Figures, readingOf } from './reading';
import { MANY_ZONES, useCalm } from './use-calm';

/** So many of the fullest keep their names, even if that leaves no room for an emptier zone's bubble. */
const ALWAYS_NAMED = 8;

/** In characters. The style sheet cuts a name short at about this length. */
const LONGEST_NAME = 20;

/** From the middle of a Geoline's arrow to its tip. */
const ARROW_PIXELS = 11;

interface Props extends BubbleActions {
  /** Those on the chosen floor. */
  zones: readonly LiveZone[];
  shapes: readonly MapZone[] | undefined;
  figures: Figures;
  floors: FloorNames;
  incidents?: ZoneIncidents;
  selectedId?: string | null;
  /** How large the bubbles' style sheet draws them. */
  scale?: number;
  /** Crossings are counted only for today, so a replay leaves them out. */
  withCrossings?: boolean;
}

/** The zones, coloured by how full they are, under their count bubbles. */
export function CountLayer(props: Props): ReactNode {
  const { zones, shapes, figures, floors, incidents, selectedId, onSelect, onMove } = props;
  const { scale = 1, withCrossings = true } = props;
  const { map } = useMap();
  const theme = useMantineTheme();
  const calm = useCalm(figures, zones.length > MANY_ZONES ? 3_000 : 300);
  const [view, setView] = useState(() => map.getBounds());
  useMapEvent('moveend', () => setView(map.getBounds()));
  // The camera may have fitted the zones before this began to listen.
  useEffect(() => setView(map.getBounds()), [map, zones]);

  const fills = useMemo(() => {
    const [colors, dashedIds] = [new Map<string, string>(), [] as string[]];
    for (const zone of zones) {
      const { people = 0, isStale } = readingOf(calm, zone) ?? {};
      if (isStale) dashedIds.push(zone.id);
      if (zone.capacity && people > 0) colors.set(zone.id, theme.colors[colorOf(zone, people)]?.[5] ?? '');
    }
    return { colors, dashedIds };
  }, [zones, calm, theme]);

  const placed = useMemo(() => {
    const near = (lon: number): number => longitudeNear(lon, (view.getWest() + view.getEast()) / 2);
    const [[west, south], [east, north]] = view.toArray();
    const inView = zones.filter(({ bubble, hasOccupancy }) => {
      const [lon, lat] = bubble ? [near(bubble[0]), bubble[1]] : [NaN, NaN];
      return lon >= west && lon <= east && lat >= south && lat <= north && (hasOccupancy || withCrossings);
    });
    function place(ranked: LiveZone[]): ReturnType<typeof placeBubbles> {
      const wanted = ranked.slice(0, MANY_ZONES).flatMap((zone, rank): WantedBubble[] => {
        const [{ id, name, bubble }, face, floor] = [zone, faceOf(calm, zone), floors.get(zone.id)];
        if (!bubble || !face) return [];
        const { x, y } = map.project([near(bubble[0]), bubble[1]]);
        const lengths = {
          figure: face.figure.length + (face.isStale ? 5 : 0),
          percent: face.percent?.length ?? 0,
          caption: Math.min(LONGEST_NAME, name.length) + (floor ? floor.name.length + 3 : 0),
        };
        const isNamed = rank < ALWAYS_NAMED && (peopleIn(calm, zone) > 0 || incidents?.has(id));
        return [{ id, x, y, lengths, caption: floor?.isHidden ? 'needed' : isNamed ? 'wanted' : 'spare' }];
      });
      return placeBubbles(wanted, scale);
    }
    const ranked = byUrgency(inView, calm, incidents);
    const selected = inView.find(({ id }) => id === selectedId);
    let spots = place(ranked);
    // Only if it must, or a click would move the bubble that it was meant for.
    if (selected && !spots.some(({ id }) => id === selectedId))
      spots = place([...new Set([selected, ...ranked])]);
    const spotOf = new Map(spots.map((spot) => [spot.id, spot]));
    // In a steady order, so that a bubble that is being dragged is never moved in the page.
    return inView.flatMap((zone) => {
      const spot = spotOf.get(zone.id);
      return spot ? { zone, spot } : [];
    });
  }, [map, view, zones, calm, floors, incidents, selectedId, scale, withCrossings]);

  const isCovered = useCallback(
    ([lon, lat]: LonLat) => {
      const { x, y } = map.project([longitudeNear(lon, map.getCenter().lng), lat]);
      return isNearBubble(
        placed.map(({ spot }) => spot),
        x,
        y,
        ARROW_PIXELS,
      );
    },
    [map, placed],
  );
  const selectedIds = useMemo(() => (selectedId ? [selectedId] : []), [selectedId]);
  const enabled = useMemo(() => shapes?.filter((zone) => zone.enabled !== false), [shapes]);
  return (
    <>
      <ZoneLayer
        zones={enabled}
        {...fills}
        selectedIds={selectedIds}
        onSelect={onSelect}
        labels={false}
        isCovered={isCovered}
        muted
      />
      {placed.map(({ zone, spot: { id, step, hasPercent, hasName } }) => {
        const face = faceOf(figures, zone);
        return (
          face && (
            <Bubble
              key={id}
              {...{ zone, onSelect, onMove, ...face, step, hasPercent, hasName }}
              floor={floors.get(id)?.name}
              incident={incidents?.get(id)}
              isSelected={id === selectedId}
            />
          )
        );
      })}
    </>
  );
}
