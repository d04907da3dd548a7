'use client';
import { Button, Group, Text } from '@mantine/core';
import { type ReactNode, useMemo, useState } from 'react';
import { lengthMeters } from '@/lib/geo/sphere';
import { pointsBounds } from '../map/bounds';
import { DragMarker } from '../map/drag-marker';
import { useMap } from '../map/map-context';
import { MapOverlay } from '../map/map-overlay';
import type { Corners } from '../map/plan-layer';
import { Reveal } from '../map/reveal';
import { useGeoJson } from '../map/use-geojson';
import { fenceGeometry } from '../map/zone-features';
import { DistanceInput } from '../ui/measure-fields';
import { type Ruler, fitToLength, startingRuler } from './plan-placement';

interface Props {
  corners: Corners;
  onChange: (corners: Corners) => void;
  onDone: () => void;
}

/** Sizes a picture by something on it whose real length is known. */
export function PlanRuler({ corners, onChange, onDone }: Props): ReactNode {
  const { colors } = useMap();
  const [ruler, setRuler] = useState(() => startingRuler(corners));
  const [resized, setResized] = useState<Corners | null>(null);
  useGeoJson('plan-ruler', {
    features: useMemo(
      () => [
        { type: 'Feature', properties: {}, geometry: fenceGeometry({ type: 'geoline', points: ruler }) },
      ],
      [ruler],
    ),
    layers: [{ id: 'plan-ruler', type: 'line', paint: { 'line-color': colors.accent, 'line-width': 3 } }],
  });

  function resize(meters: number): string | undefined {
    const fitted = fitToLength(corners, ruler, meters);
    if (typeof fitted === 'string') return fitted;
    setRuler(fitted.ruler);
    setResized(fitted.corners);
    onChange(fitted.corners);
    return undefined;
  }

  return (
    <>
      {ruler.map((end, index) => (
        <DragMarker
          key={index}
          at={end}
          label={index === 0 ? 'Start of the known length' : 'End of the known length'}
          onMove={(to) => setRuler(ruler.with(index, to) as Ruler)}
        />
      ))}
      {resized && <Reveal bounds={pointsBounds(resized)} on={resized} maxZoom={21} />}
      <MapOverlay top={58} left={12} w={260} p="sm">
        <Text size="xs" c="dimmed" mb={6}>
          Drag the two ends onto something whose length you know, such as a wall or the scale bar. Then type
          that length.
        </Text>
        <Group gap="xs" wrap="nowrap" align="flex-start">
          <DistanceInput
            size="xs"
            flex={1}
            label="Real length"
            meters={lengthMeters(ruler)}
            onChange={resize}
          />
          <Button size="xs" mt={27} onClick={onDone}>
            Done
          </Button>
        </Group>
      </MapOverlay>
    </>
  );
}
