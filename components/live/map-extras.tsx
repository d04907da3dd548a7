'use client';
import { ColorSwatch, Group, SegmentedControl, Text } from '@mantine/core';
import { parseAsStringLiteral, useQueryState } from 'nuqs';
import { type ReactNode, useMemo } from 'react';
import { useCan } from '@/lib/client/app-context';
import type { LiveZone } from '@/lib/model/live';
import { MapOverlay } from '../map/map-overlay';
import { LEVELS, fillOf } from './crowding';
import { DeviceLayer } from './device-layer';
import { type Figures, readingOf } from './reading';
import { UnitIcon } from './unit-icon';

const LAYERS = [
  { value: 'dots', label: 'Dots' },
  { value: 'heat', label: 'Heat' },
  { value: 'counts', label: 'Counts only' },
] as const;

const layerParser = parseAsStringLiteral(LAYERS.map(({ value }) => value)).withDefault('dots');

/** The devices on the map, and the choice of how to draw them. */
export function Devices({ isLive }: { isLive: boolean }): ReactNode {
  const [layer, setLayer] = useQueryState('layer', layerParser);
  if (!useCan('trails:read')) return null;
  return (
    <>
      {layer !== 'counts' && <DeviceLayer style={layer} isLive={isLive} />}
      <MapOverlay top={12} left={12} p={2}>
        <SegmentedControl
          size="xs"
          aria-label="Show devices as"
          data={[...LAYERS]}
          value={layer}
          onChange={(value) => setLayer(value as typeof layer)}
        />
      </MapOverlay>
    </>
  );
}

const SOURCES = { devices: 'Devices', estimate: '≈ People, estimated', counter: 'People, by counter' };

export function Legend({ zones, figures }: { zones: readonly LiveZone[]; figures: Figures }): ReactNode {
  const sources = useMemo(
    () => new Set(zones.flatMap((zone) => (zone.hasOccupancy && readingOf(figures, zone)?.source) || [])),
    [zones, figures],
  );
  if (sources.size === 0) return null;
  return (
    <MapOverlay left={12} bottom={40} maw="calc(100% - 72px)" px="xs" py={6} visibleFrom="sm">
      <Group gap="2px 12px">
        {zones.some(({ capacity }) => capacity) &&
          LEVELS.toReversed().map(({ color, label }) => (
            <Group key={color} gap={5}>
              <ColorSwatch size={9} withShadow={false} color={fillOf(color)} />
              <Text size="xs">{label}</Text>
            </Group>
          ))}
        {[...sources].sort().map((source) => (
          <Text key={source} size="xs">
            <UnitIcon source={source} /> {SOURCES[source]}
          </Text>
        ))}
      </Group>
    </MapOverlay>
  );
}
